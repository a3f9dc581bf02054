package dev.pith.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LevelChannels;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.testing.Await;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a real Mosquitto. */
class MqttOutputTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The keys that Home Assistant documents for an MQTT sensor, as far as Pith has a use for them. */
    private static final Set<String> SENSOR_KEYS = Set.of(
            "availability_topic",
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
            assertEquals(
                    names.size() * names.size(),
                    discover(names.size() * names.size()).size());
        }
    }

    @Test
    void homeAssistantFindsEachChannelAndItsLatestValueWheneverItConnects() throws Exception {
        fleet.add("shed", Samples.endingNow(Samples.awkward()));
        try (MqttPeer subscriber = subscribe("homeassistant/sensor/+/state");
                RunningOutputs unused = outputs("home-assistant = true")) {
            subscriber.awaitMessages(3);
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
    @Tag("slow")
    void homeAssistantIsGivenOnlyTheNewestOfOldRowsAndNoNaN() throws Exception {
        fleet.add("barn", Samples.endingNow(Samples.single("ratio", Double.NaN)));
        fleet.add("shed", Samples.counting(10, 10));
        fleet.add("shed", Samples.counting(0, 10));
        try (MqttPeer subscriber = subscribe("homeassistant/sensor/+/state");
                RunningOutputs outputs = outputs("home-assistant = true", "expire-after = '5m'")) {
            assertEquals(300, discover(2).get("count n").get("expire_after").intValue());
            subscriber.awaitMessages(2);
            fleet.add("shed", Samples.endingNow(Samples.counting(2500, 1)));
            fleet.add("shed", Samples.counting(20, 20));
            outputs.awaitSent(42);
            assertEquals(
                    List.of("None", "19", "2500"),
                    await(subscriber, 3).stream().map(MqttOutputTest::text).toList());
        }
    }

    @Test
    void aPinsLevelIsABinarySensorAndUsersSetTheClasses() throws Exception {
        Channel[] channels = Stream.of("door", "rain", "pump", "hatch")
                .map(name -> Channel.ofInteger(name, ""))
                .toArray(Channel[]::new);
        Rows rows = new Rows(Samples.schema("pins", channels), 1);
        rows.append(System.currentTimeMillis());
        IntStream.range(0, channels.length).forEach(channel -> rows.setLong(0, channel, 1));
        fleet.add("shed", rows);
        fleet.tell(
                "shed", TaggedFields.NONE.with(FieldTag.LEVEL_CHANNELS, LevelChannels.lines("pins", List.of("door"))));
        try (MqttPeer subscriber = subscribe("homeassistant/binary_sensor/+/config");
                RunningOutputs unused = outputs("""
                        home-assistant = true
                        sensor = [
                          { channel = "door", device-class = "door", inverted = true },
                          { channel = "r?i*", device-class = "water", unit = "L" },
                          { device = "barn", channel = "rain", state-class = "none" },
                          { stream = "pins", channel = "pump", binary = true },
                          { channel = "hatch", device-class = "opening" }]""")) {
            JsonNode door = JSON.readTree(await(subscriber, 3).get(0).payload());
            assertEquals("door", door.get("device_class").asText());
            assertEquals("0", door.get("payload_on").asText());
            assertFalse(door.has("state_class"));
            assertEquals("1", state(door));
            JsonNode rain = discover(1).get("pins rain");
            assertEquals("total_increasing", rain.get("state_class").asText());
            assertEquals("L", rain.get("unit_of_measurement").asText());
        }
    }

    @Test
    @Tag("slow")
    void aNewChannelThatTurnsOutToBeALevelLeavesNoSecondSensor() throws Exception {
        fleet.add("shed", Samples.endingNow(Samples.counting(0, 1)));
        try (MqttPeer subscriber = subscribe("homeassistant/+/+/config");
                RunningOutputs unused = outputs("home-assistant = true")) {
            String first = await(subscriber, 1).get(0).topic();
            fleet.tell(
                    "shed",
                    TaggedFields.NONE.with(FieldTag.LEVEL_CHANNELS, LevelChannels.lines("count", List.of("n"))));
            fleet.add("shed", Samples.endingNow(Samples.counting(1, 1)));
            assertEquals(
                    first.replace("/sensor/", "/binary_sensor/"),
                    await(subscriber, 3).get(2).topic());
            assertEquals(first + " ", subscriber.heard().get(1));
        }
    }

    @Test
    @Tag("slow")
    void aDeviceIsAvailableUntilItCountsAsOffline() throws Exception {
        fleet.addSilentSince(Duration.ofDays(1), "shed", Samples.counting(0, 1));
        try (RunningOutputs unused = outputs("home-assistant = true");
                MqttPeer subscriber = subscribe(
                        discover(1).get("count n").get("availability_topic").asText())) {
            subscriber.awaitMessages(1);
            fleet.add("shed", Samples.counting(1, 1));
            assertEquals(
                    List.of("offline", "online"),
                    await(subscriber, 2).stream().map(MqttOutputTest::text).toList());
        }
    }

    @Test
    @Tag("slow")
    void aDeniedTopicHoldsUpNoOtherAndNoRowComesTwice() throws Exception {
        Files.writeString(acl, "topic read #\ntopic write pith/shed/#\n");
        broker.restart();
        fleet.add("barn", Samples.counting(0, 2_500));
        fleet.add("shed", Samples.counting(0, 50));
        try (MqttPeer subscriber = subscribe("pith/#");
                RunningOutputs outputs = outputs()) {
            outputs.awaitSent(50);
            outputs.awaitHeldUp();
            Await.until("the others wait", () -> outputs.metric("pith_output_backlog_rows") == 2_500);
            fleet.add("shed", Samples.counting(50, 1));
            assertEquals(IntStream.rangeClosed(0, 50).boxed().toList(), counts(await(subscriber, 51)));
        }
    }

    @Test
    void aRowLargerThanTheBrokerTakesIsCountedAndPassedOver() throws Exception {
        fleet.add("shed", Samples.hostile("count"));
        fleet.add("shed", Samples.counting(0, 1));
        try (RunningOutputs outputs = outputs("max-message = '256B'")) {
            outputs.awaitSent(1);
            assertEquals(1, outputs.metric("pith_output_refused_rows_total"));
        }
    }

    @Test
    void aBrokerThatConfirmsNothingStillGetsTheRowsAndShowsAsSuch() throws Exception {
        broker.close();
        broker = Mosquitto.start(folder, "max_qos 0", "retain_available false");
        fleet.add("shed", Samples.endingNow(Samples.counting(7, 1)));
        try (MqttPeer subscriber = subscribe("#");
                RunningOutputs outputs = outputs("home-assistant = true")) {
            subscriber.awaitMessages(4);
            assertEquals(0, outputs.metric("pith_output_confirmed"));
            assertFalse(subscriber.heard().toString().contains("availability_topic"));
        }
    }

    static List<Integer> counts(List<Publication> rows) {
        return rows.stream()
                .map(row -> Integer.valueOf(text(row).replaceAll(".*\"n\":(\\d+).*", "$1")))
                .toList();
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
