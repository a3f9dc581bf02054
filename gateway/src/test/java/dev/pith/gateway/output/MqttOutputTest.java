package dev.pith.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Publication;
import dev.pith.testing.Await;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a real Mosquitto. */
class MqttOutputTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The keys that Home Assistant documents for an MQTT sensor, as far as Pith has a use for them. */
    private static final Set<String> SENSOR_KEYS = Set.of(
            "device",
            "device_class",
            "expire_after",
            "name",
            "origin",
            "state_class",
            "state_topic",
            "suggested_display_precision",
            "unique_id",
            "unit_of_measurement");

    @TempDir
    private Path folder;

    private Path acl;
    private Mosquitto broker;
    private StoredFleet fleet;

    @BeforeEach
    void start() throws Exception {
        fleet = new StoredFleet(folder);
        acl = Files.writeString(folder.resolve("acl"), "topic readwrite #\n");
        broker = Mosquitto.start(folder, "acl_file " + acl);
    }

    @AfterEach
    void stop() {
        fleet.close();
        if (broker != null) {
            broker.close();
        }
    }

    @Test
    void eachRowIsValidJsonWithEveryDigit() throws Exception {
        fleet.add("shed", Samples.awkward());
        try (MqttPeer subscriber = subscribe("pith/shed/rows/meter");
                RunningOutputs outputs = outputs()) {
            outputs.awaitSent(7);
            assertEquals(
                    """
                    {"time":1772323200000,"values":{"ratio":0.1,"pulses":9007199254740993,"temperature":21.50}}
                    {"time":1772323201000,"values":{"ratio":0.10000000000000002,"pulses":9007199254740995}}
                    {"time":1772323202000,"values":{"ratio":-0.0,"pulses":9007199254740997,"temperature":21.52}}
                    {"time":1772323203000,"values":{"ratio":"NaN","pulses":9007199254740999,"temperature":21.53}}
                    {"time":1772323204000,"values":{"ratio":"Infinity","pulses":9007199254741001,"temperature":21.54}}
                    {"time":1772323205000,"values":{"ratio":"-Infinity","pulses":9007199254741003,"temperature":21.55}}
                    {"time":1772323206000,"values":{"ratio":4.9E-324,"pulses":9007199254741005,"temperature":21.56}}
                    """.lines().toList(),
                    await(subscriber, 7).stream().map(MqttOutputTest::text).toList());
        }
    }

    @Test
    void anyNameIsOneLevelOfATopicAndOneSensor() throws Exception {
        List<String> names = Samples.HOSTILE_NAMES;
        for (String stream : names) {
            fleet.add("odd", Samples.hostile(stream));
        }
        try (MqttPeer subscriber = subscribe("farm/odd/rows/+");
                RunningOutputs outputs = outputs("prefix = 'farm'", "home-assistant = true")) {
            outputs.awaitSent(names.size());
            List<Publication> rows = await(subscriber, names.size());
            assertEquals(
                    Set.copyOf(names),
                    rows.stream()
                            .map(row -> URLDecoder.decode(row.topic().split("/")[3], UTF_8))
                            .collect(toSet()));
            JsonNode values = JSON.readTree(rows.get(0).payload()).get("values");
            names.forEach(
                    name -> assertEquals(names.indexOf(name), values.get(name).intValue()));
        }
        assertEquals(
                names.size() * names.size(),
                discover(names.size() * names.size()).size());
    }

    @Test
    void homeAssistantFindsEachChannelAndItsLatestValueWheneverItConnects() throws Exception {
        fleet.add("shed", Samples.awkward());
        try (RunningOutputs outputs = outputs("home-assistant = true")) {
            outputs.awaitSent(7);
        }
        Map<String, JsonNode> sensors = discover(3);
        JsonNode temperature = sensors.get("meter temperature");
        assertEquals("temperature", temperature.get("device_class").asText());
        assertEquals("°C", temperature.get("unit_of_measurement").asText());
        assertEquals(2, temperature.get("suggested_display_precision").intValue());
        assertEquals("21.56", state(temperature));
        assertEquals(
                "total_increasing",
                sensors.get("meter pulses").get("state_class").asText());
        assertEquals("9007199254741005", state(sensors.get("meter pulses")));
        assertFalse(sensors.get("meter ratio").has("device_class"));
    }

    @Test
    void homeAssistantIsGivenNeitherABacklogNorNaNAsThePresent() throws Exception {
        fleet.add("shed", Samples.counting(0, 2500));
        fleet.add("shed", Samples.counting(2500, 1));
        fleet.add("barn", Samples.single("ratio", Double.NaN));
        try (MqttPeer subscriber = subscribe("homeassistant/sensor/+/state");
                RunningOutputs outputs = outputs("home-assistant = true", "expire-after = '5m'")) {
            outputs.awaitSent(2502);
            assertEquals(
                    Set.of("2500", "None"),
                    await(subscriber, 3).stream().map(MqttOutputTest::text).collect(toSet()));
        }
        assertEquals(300, discover(2).get("count n").get("expire_after").intValue());
    }

    @Test
    void rowsWaitWhileTheBrokerIsDownOrRefusesThem() throws Exception {
        broker.kill();
        fleet.add("shed", Samples.counting(0, 40));
        try (RunningOutputs outputs = outputs()) {
            outputs.awaitHeldUp();
        }
        Files.writeString(acl, "topic read #\n");
        broker.restart();
        try (RunningOutputs outputs = outputs()) {
            outputs.awaitHeldUp();
            assertEquals(40, outputs.metric("pith_output_backlog_rows"));

            Files.writeString(acl, "topic readwrite #\n");
            broker.restart();
            outputs.awaitSent(40);
            Await.until("the output is up", () -> outputs.metric("pith_output_up") == 1);
        }
    }

    private RunningOutputs outputs(String... lines) {
        return new RunningOutputs(
                fleet.readings(), "[[mqtt]]", "url = '" + broker.url() + "'", String.join("\n", lines));
    }

    /** The retained configurations by name, each held against Home Assistant's rules for discovery. */
    private Map<String, JsonNode> discover(int count) throws IOException, InterruptedException {
        Map<String, JsonNode> sensors = new HashMap<>();
        try (MqttPeer subscriber = subscribe("homeassistant/sensor/+/config")) {
            for (Publication message : await(subscriber, count)) {
                JsonNode sensor = JSON.readTree(message.payload());
                String id = sensor.get("unique_id").asText();
                assertTrue(id.matches("[a-zA-Z0-9_-]+"), id);
                assertEquals("homeassistant/sensor/" + id + "/config", message.topic());
                sensor.fieldNames().forEachRemaining(key -> assertTrue(SENSOR_KEYS.contains(key), key));
                assertTrue(sensor.has("state_topic")
                        && sensor.at("/device/identifiers/0").isTextual()
                        && sensor.at("/origin/name").isTextual());
                sensors.put(sensor.get("name").asText(), sensor);
            }
        }
        return sensors;
    }

    private String state(JsonNode sensor) throws InterruptedException {
        try (MqttPeer subscriber = subscribe(sensor.get("state_topic").asText())) {
            return text(await(subscriber, 1).get(0));
        }
    }

    private static String text(Publication message) {
        return new String(message.payload(), UTF_8);
    }

    private MqttPeer subscribe(String filter) throws InterruptedException {
        return MqttPeer.connect(Broker.at(BrokerUrl.parse(broker.url())), filter);
    }

    private static List<Publication> await(MqttPeer subscriber, int count) throws InterruptedException {
        subscriber.awaitMessages(count);
        return List.copyOf(subscriber.received);
    }
}
