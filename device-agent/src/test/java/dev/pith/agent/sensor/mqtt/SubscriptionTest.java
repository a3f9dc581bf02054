package dev.pith.agent.sensor.mqtt;

import static dev.pith.agent.sensor.Expect.assertSays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Publication;
import dev.pith.testing.Await;
import dev.pith.testing.Mosquitto;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SubscriptionTest extends OnEmulatedPi {
    private Mosquitto broker;
    private MqttLink publisher;

    @BeforeEach
    void startBroker(@TempDir Path folder) throws Exception {
        broker = Mosquitto.start(folder, "log_type all");
        Broker local = Broker.at(BrokerUrl.parse(broker.url()));
        publisher = new MqttLink(local, LinkOptions.named("device"), message -> {}).start();
    }

    @AfterEach
    void stopBroker() {
        if (broker != null) {
            publisher.close();
            broker.close();
        }
    }

    private void publish(String topic, String payload, boolean retained) throws Exception {
        CountDownLatch sent = new CountDownLatch(1);
        Publication message = new Publication(topic, payload.getBytes(UTF_8), true, retained);
        Await.until("it is queued", () -> publisher.publish(message, outcome -> sent.countDown()));
        sent.await();
    }

    private Sensor subscribe(String input) throws Exception {
        Sensor sensor =
                open(Subscription::configure, Samples.table("mqtt", input, "tcp://127.0.0.1:1883", broker.url()));
        Await.until("it has subscribed", () -> broker.log().contains("Sending SUBACK"));
        return sensor;
    }

    @Test
    void tasmotasNestedKeysAreChosenAndNamedAndAStaleMessageIsLeftOut() throws Exception {
        publish("tele/plug/SENSOR", "{\"ENERGY\":{\"Power\":1}}", true);
        try (Sensor sensor = subscribe("plug")) {
            publish(
                    "tele/plug/SENSOR",
                    "{\"Time\":\"2024-05-01T12:00:00\",\"ENERGY\":{\"Total\":3.185,\"Power\":45,\"Factor\":0.9}}",
                    true);
            assertEquals("energy=3.185 kWh, power=45 W", Taken.from(sensor).text());
        }
    }

    @Test
    void aWildcardTellsSourcesApartAndTheLossOfTheBrokerShows() throws Exception {
        try (Sensor sensor = subscribe("zigbee")) {
            publish("zigbee2mqtt/hall", "{\"occupancy\":true,\"update\":{\"state\":\"idle\"}}", false);
            publish("zigbee2mqtt/map", "[" + "1,".repeat(40_000) + "1]", false);
            publish("zigbee2mqtt/lamp", "OFF", false);
            assertEquals("hall.occupancy=1", Taken.from(sensor).text());
            assertSays(Taken.from(sensor).faults.get(0), "64 KiB", "zigbee2mqtt/map");
            assertEquals("hall.occupancy=missing, lamp=0", Taken.from(sensor).text());

            broker.kill();
            assertSays(Taken.from(sensor).faults.get(0), "No connection");
        }
    }
}
