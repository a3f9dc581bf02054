package dev.pith.agent.sensor.mqtt;

import static dev.pith.agent.sensor.Expect.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopicFilterTest {
    @ParameterizedTest
    @CsvSource({"a/b, a/b, ''", "tele/+/SENSOR, tele/plug/SENSOR, plug", "+/x/#, a/x/b/c, a.b.c", "a/#, a, ''"})
    void wildcardsNameTheSource(String filter, String topic, String source) {
        assertEquals(
                source,
                TopicFilter.read(Samples.toml("topic = '" + filter + "'")).wildLevelsOf(topic));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a/#/b", "a+", "a/b#"})
    void aFilterThatNoBrokerWouldTakeIsRefused(String filter) {
        assertRefused(() -> TopicFilter.read(Samples.toml("topic = '" + filter + "'")), "line 1", "topic must be");
    }
}
