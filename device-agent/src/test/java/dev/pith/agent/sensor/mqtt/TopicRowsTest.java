package dev.pith.agent.sensor.mqtt;

import static dev.pith.agent.sensor.Expect.assertSays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.fields.FieldSettings;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.settings.Settings;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicRowsTest {
    private static Taken read(String filter, String settings, String topic, String payload) {
        Settings table = Samples.toml("topic = '" + filter + "'", settings.replace(';', '\n'));
        Taken taken = new Taken();
        new TopicRows(TopicFilter.read(table), new FieldSettings(table, List.of()))
                .read(Publication.atMostOnce(topic, payload.replace('~', '\n').getBytes(UTF_8)), 0, taken);
        return taken;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            h/k/temp | ``                                    | 21.5                   | temp=21.5
            h/+/temp | ``                                    | 21.5                   | k=21.5
            h/+/temp | units.temp = 'C'                      | 21.5                   | k=21.5 C
            h/+/temp | channels.t = 'temp'; units.t = 'C'    | 21.5                   | k.t=21.5 C
            h/#      | channels.t = 'temp'                   | 21.5                   | k.t=21.5
            h/+/temp | split = 'topic'                       | 21.5                   | k: temp=21.5
            h/+/temp | split = true; channels.t = 'a'        | {"a":1,"b":2}          | k: t=1
            h/+/temp | channels.t = 'a'; units.t = 'C'       | {"a":1,"b":2}          | k.t=1 C
            h/+/temp | channels.t = 'k.a'; units.t = 'C'     | {"a":1,"b":2}          | t=1 C
            h/+/temp | units = { a = 'C', 'k.b' = 'V' }      | {~"a":1,~"b":2~}       | k.a=1 C, k.b=2 V
            h/+/temp | where.topic = 'k'; states.temp = ['a'] | a                     | k=0
            h/+/temp | ``                                    | a:1,b:2                | k.a=1, k.b=2
            h/k/temp | split = true                          | m,r=1 a=1~m,r=2 a=2    | m.1: a=1 / m.2: a=2
            """)
    void settingsMatchUnderAWildcardAsTheyDoForOneTopic(String filter, String settings, String payload, String rows) {
        Taken taken = read(filter, settings, "h/k/temp", payload);
        assertEquals(rows, String.join(" / ", taken.texts()));
        assertEquals(List.of(), taken.faults);
        assertEquals(List.of(), taken.advice);
    }

    @Test
    void aTimeIsFoundUnderAWildcardAndInCollectdsPayload() {
        for (Taken taken : List.of(
                read("h/+", "time = 'at'", "h/k", "{'at':1772323200,'v':1}"),
                read("h/+", "time = 'k.at'", "h/k", "{'at':1772323200,'v':1}"),
                read("h/+/v", "channels.v = 'v'", "h/k/v", "1772323200.000:1\0"))) {
            assertEquals("k.v=1", taken.text());
            assertEquals(1_772_323_200_000L, taken.last().time(0));
        }
    }

    @Test
    void aTopicThatHoldsNoReadingIsAFailure() {
        assertSays(read("h", "", "h", "online").faults.get(0), "online", "states");
    }

    @Test
    void sentencesThatNeverHoldAReadingAreAFailure() {
        Taken taken = readAll(Collections.nCopies(101, "$PXYZ,1*16"));
        assertSays(taken.faults.get(0), "No reading", "$PXYZ");
    }

    @Test
    void oneTopicWithItsOwnTimeLeavesTheOthersDatedOnArrival() {
        Taken taken = readAll(List.of("1", "1000000000.000:2"));
        assertNotEquals(1_000_000_000_000L, taken.last().time(0));
    }

    private static Taken readAll(List<String> payloads) {
        Settings table = Samples.toml("topic = 'h/#'");
        Taken taken = new Taken();
        TopicRows rows = new TopicRows(TopicFilter.read(table), new FieldSettings(table, List.of()));
        for (int i = 0; i < payloads.size(); i++) {
            rows.read(Publication.atMostOnce("h/" + i, payloads.get(i).getBytes(UTF_8)), 0, taken);
        }
        return taken;
    }
}
