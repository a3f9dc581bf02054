package dev.pith.agent.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;

class StderrLogTest {
    @Test
    void timesAreWrittenAsInTheGatewaysLog() {
        SimpleDateFormat gateways = new SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ssXXX", Locale.ROOT);
        for (String zone : List.of("UTC", "Europe/Berlin", "America/St_Johns")) {
            gateways.setTimeZone(TimeZone.getTimeZone(zone));
            for (long millis : new long[] {0, 999, 1_772_323_200_000L, 1_783_000_007_123L}) {
                assertEquals(gateways.format(millis), StderrLogger.stamp(millis, gateways.getTimeZone()));
            }
        }
    }

    @Test
    void aLoggerTakesTheLevelOfTheNearestPackage() {
        String property = "org.slf4j.simpleLogger.log.dev.pith.loud";
        System.setProperty(property, "debug");
        try {
            StderrLogProvider log = new StderrLogProvider();
            log.initialize();
            assertTrue(log.getLogger("dev.pith.loud.Part").isDebugEnabled());
            assertFalse(log.getLogger("dev.pith.louder.Part").isDebugEnabled());
            assertTrue(log.getLogger("dev.pith.louder.Part").isInfoEnabled());
            assertFalse(log.getLogger("com.pi4j.Pi4J").isErrorEnabled());
            assertTrue(log.getLogger("Library").isWarnEnabled());
            assertFalse(log.getLogger("Library").isInfoEnabled());
        } finally {
            System.clearProperty(property);
        }
    }
}
