package dev.pith.gateway.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WindowTest {
    @ParameterizedTest
    @CsvSource({
        "20ms, UTC, 1969-12-31T23:59:59.999Z, 1969-12-31T23:59:59.980Z, 1970-01-01T00:00:00Z",
        "1h, Asia/Kathmandu, 2026-03-01T12:00:00Z, 2026-03-01T11:15:00Z, 2026-03-01T12:15:00Z",
        "1h, Europe/Berlin, 2026-10-25T01:30:00Z, 2026-10-25T01:00:00Z, 2026-10-25T02:00:00Z",
        "6h, Europe/Berlin, 2026-03-29T02:00:00Z, 2026-03-28T23:00:00Z, 2026-03-29T04:00:00Z",
        "1d, Europe/Berlin, 2026-10-25T12:00:00Z, 2026-10-24T22:00:00Z, 2026-10-25T23:00:00Z",
        "1d, America/Sao_Paulo, 2018-11-04T12:00:00Z, 2018-11-04T03:00:00Z, 2018-11-05T02:00:00Z",
        "1w, UTC, 2026-03-01T12:00:00Z, 2026-02-23T00:00:00Z, 2026-03-02T00:00:00Z",
        "1mo, -07:00, 2024-03-01T03:00:00Z, 2024-02-01T07:00:00Z, 2024-03-01T07:00:00Z",
        "3mo, UTC, 1969-11-05T00:00:00Z, 1969-10-01T00:00:00Z, 1970-01-01T00:00:00Z"
    })
    void followsTheZonesClocksAndCalendar(String length, String zone, Instant time, Instant start, Instant end) {
        Window window = Window.parse(length, zone);

        assertEquals(start.toEpochMilli(), window.startOf(time.toEpochMilli()));
        assertEquals(end.toEpochMilli(), window.endOf(time.toEpochMilli()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Europe/Berlin", "Australia/Lord_Howe", "America/St_Johns", "Pacific/Apia", "America/Havana"})
    void windowsMeetWithoutGapOrOverlapAtEveryChangeOfTheClocks(String zone) {
        for (String length : List.of("7m", "1h", "90m", "24h", "1d", "1w", "1mo")) {
            Window window = Window.parse(length, zone);
            for (ZoneOffsetTransition change : ZoneId.of(zone).getRules().getTransitions()) {
                for (long offset = -7_200_000; offset <= 7_200_000; offset += 1_200_000) {
                    assertTiles(window, change.getInstant().toEpochMilli() + offset, length + " at " + change);
                }
            }
            assertTiles(window, -(1L << 62), length);
            assertTiles(window, 1L << 62, length);
        }
    }

    @ParameterizedTest
    @CsvSource({"0s,", "1y,", "13mo,", "-1h,", "1.5h,", "h,", "99999999999d,", "1h, Mars/Olympus"})
    void refusesWhatIsNoWindow(String length, String zone) {
        assertThrows(QueryException.class, () -> Window.parse(length, zone));
    }

    private static void assertTiles(Window window, long millis, String context) {
        long start = window.startOf(millis);
        long end = window.endOf(millis);
        assertTrue(start <= millis && millis < end, context);
        assertEquals(
                List.of(start, start, end, end),
                List.of(window.startOf(start), window.startOf(end - 1), window.startOf(end), window.endOf(start)),
                context);
    }
}
