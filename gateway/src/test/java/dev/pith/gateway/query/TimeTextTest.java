package dev.pith.gateway.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeTextTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    @ParameterizedTest
    @CsvSource({
        "1772366400000, 2026-03-01T12:00:00Z",
        "1772366400s, 2026-03-01T12:00:00Z",
        "1772366400.25s, 2026-03-01T12:00:00.250Z",
        "1772366400000001us, 2026-03-01T12:00:00.001Z",
        "1772366400000000000ns, 2026-03-01T12:00:00Z",
        "-1500us, 1969-12-31T23:59:59.999Z",
        "2026-03-01T12:00:00.0001Z, 2026-03-01T12:00:00.001Z",
        "2026-03-01T12:00-0700, 2026-03-01T19:00:00Z",
        "2026-03-01 12:00:00 05:30, 2026-03-01T06:30:00Z",
        "2026-03-01, 2026-02-28T23:00:00Z",
        "2026-07-01T12:00, 2026-07-01T10:00:00Z"
    })
    void readsIsoTimesAndEpochNumbers(String text, Instant expected) {
        assertEquals(expected.toEpochMilli(), TimeText.toMillis("from", text, BERLIN));
    }

    @ParameterizedTest
    @CsvSource({
        "yesterday, is not a time",
        "01/03/2026, is not a time",
        "1e999999999, is not a time",
        "2026-02-30, no such date",
        "2026-03-01T12:00+25:00, no such date",
        "1772366400000000, end it in us"
    })
    void refusesWhatItWouldHaveToGuess(String text, String cause) {
        String message = assertThrows(QueryException.class, () -> TimeText.toMillis("to", text, BERLIN))
                .getMessage();
        assertTrue(message.startsWith("to=" + text) && message.contains(cause), message);
    }
}
