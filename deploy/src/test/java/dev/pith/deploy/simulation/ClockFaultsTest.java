package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.query.Aggregate;
import dev.pith.gateway.query.AggregateQuery;
import dev.pith.gateway.query.DeviceStatus.ClockState;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.Window;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockFaultsTest extends Scenario {
    private static final long HOUR_MILLIS = 3_600_000;

    @ParameterizedTest
    @CsvSource({"1970,true", "1970,false", "stale,true", "stale,false"})
    void rowsFromBeforeTheClockWasSetGetTheirTrueTimesAlsoIfAlreadySent(String boot, boolean online) {
        FakeDevice device = device();
        device.clocks.setError(boot.equals("1970") ? -world.millis() : -HOUR_MILLIS);
        device.start().link.setConnected(online);
        world.run(Duration.ofMinutes(2));
        device.clocks.synchronize();
        device.link.setConnected(true);
        world.run(MINUTE);
        world.drain();

        assertTrueTimes(device);
        assertEquals(ClockState.REPAIRED, status(device).clock());
        Window hours = Window.parse("1h", null);
        List<Aggregate> windows =
                store.readings().aggregate(new AggregateQuery("pi", FakeDevice.SENSOR, "id", hours, TimeRange.ALL));
        assertEquals(
                List.of(World.START_MILLIS),
                windows.stream().map(Aggregate::startMillis).toList());
        assertEquals(device.trueMillis.size(), windows.get(0).count());
    }

    @Test
    void anEarlierProcessOfTheSameBootIsRepairedToo() {
        FakeDevice device = device();
        device.clocks.setError(-HOUR_MILLIS);
        device.start();
        world.run(MINUTE);
        device.kill();
        device.clocks.synchronize();
        device.start();
        world.run(MINUTE);
        world.drain();
        assertTrueTimes(device);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClockThatIsNeverSetTakesTheGatewaysTimeToWithinASecond(boolean plausible) {
        FakeDevice device = device();
        device.clocks.setError(plausible ? -9 * 24 * HOUR_MILLIS : -world.millis());
        device.start();
        world.run(MINUTE);
        device.kill();
        device.start();
        world.run(MINUTE);
        world.drain();
        assertGatewaysTimes(device);
        assertEquals(ClockState.REPAIRED, status(device).clock());
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 40_000})
    void aGatewayThatIsBehindOrYearsAheadMovesNoRow(long hours) {
        world.gatewayErrorMillis = hours * HOUR_MILLIS;
        FakeDevice device = device().start();
        world.run(Duration.ofMinutes(12));
        assertEquals(
                device.trueMillis, readings("pi").stream().map(Reading::millis).toList());
        assertTrue(readings("pi").stream().allMatch(Reading::suspect));
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1})
    void rowsThatAWrongGatewayHasMovedComeBackOnceItIsMended(long ownErrorHours) {
        world.gatewayErrorMillis = 24 * HOUR_MILLIS;
        FakeDevice device = device();
        device.clocks.setError(ownErrorHours * HOUR_MILLIS);
        device.start();
        world.run(MINUTE);
        world.gatewayErrorMillis = 0;
        world.run(Duration.ofMinutes(16));
        assertGatewaysTimes(device);
    }

    @ParameterizedTest
    @ValueSource(longs = {7_000, 45_000})
    void aClockThatHasLostOnlyTheSecondsOfARebootIsRepairedToo(long behindMillis) {
        FakeDevice device = device();
        device.clocks.setError(-behindMillis);
        device.start();
        world.run(MINUTE);
        assertGatewaysTimes(device);
        assertEquals(ClockState.REPAIRED, status(device).clock());
    }

    @Test
    void theTimeServiceDoesNotVouchToALaterProcessForAClockThatWasSetBackALittle() {
        FakeDevice device = device();
        device.clocks.synchronize();
        device.start();
        world.run(Duration.ofMinutes(5));
        device.clocks.setError(-2 * MINUTE.toMillis());
        world.run(MINUTE);
        device.terminate();
        device.start();
        world.run(MINUTE);
        world.drain();
        assertTrueTimes(device);
    }

    @Test
    void aGatewayThatHasConfirmedTheClockCannotMoveALaterProcess() {
        FakeDevice device = device().start();
        world.run(MINUTE);
        device.kill();
        world.gatewayErrorMillis = HOUR_MILLIS;
        device.start();
        world.run(MINUTE);
        assertGatewaysTimes(device);
    }

    @Test
    void aGatewayWhoseClockStraysForAWhileMovesNoRepairedRow() {
        FakeDevice device = device();
        device.clocks.setError(-HOUR_MILLIS);
        device.start();
        world.run(Duration.ofMinutes(30));
        world.gatewayErrorMillis = 24 * HOUR_MILLIS;
        world.run(Duration.ofMinutes(11));
        assertGatewaysTimes(device);
        assertEquals(ClockState.SUSPECT, status(device).clock());
    }

    @Test
    void rowsOfABootThatNeverLearntTheTimeAreFlagged() {
        FakeDevice device = device();
        device.clocks.setTo1970();
        device.start().link.setConnected(false);
        world.run(MINUTE);
        device.cutPower();
        device.clocks.synchronize();
        device.start().link.setConnected(true);
        world.run(MINUTE);
        world.drain();

        assertEveryRowStoredOnce(device);
        for (Reading reading : readings("pi")) {
            assertEquals(reading.id() < device.firstRowOfBoot(), reading.suspect(), reading::toString);
        }
    }

    @Test
    void aClockThatIsAheadOfTheGatewaysIsFlaggedUntilItIsSet() {
        FakeDevice device = device();
        device.clocks.setError(HOUR_MILLIS);
        device.start();
        world.run(MINUTE);
        assertTrue(readings("pi").stream().allMatch(Reading::suspect));
        assertEquals(ClockState.SUSPECT, status(device).clock());
    }

    @ParameterizedTest
    @ValueSource(ints = {-24, 24})
    void whenAGoodClockStepsADaySamplingAndTimeOutsGoOnAndTimesStayTrue(int hours) {
        FakeDevice device = device();
        device.clocks.synchronize();
        device.start();
        world.run(MINUTE);
        device.clocks.setError(hours * HOUR_MILLIS);
        device.link.silent = true;
        world.run(Duration.ofSeconds(20));
        device.link.silent = false;
        world.run(MINUTE);

        assertEquals(device.trueMillis.size(), readings("pi").size(), "all arrived with no one waiting for it");
        assertTrueTimes(device);
    }

    @Test
    void anOldWordOfTheTimeServiceDoesNotVouchForAClockThatWasSetBack() {
        FakeDevice device = device();
        device.clocks.synchronize();
        device.start().link.setConnected(false);
        world.run(MINUTE);
        device.clocks.setError(-3 * MINUTE.toMillis());
        world.run(Duration.ofMinutes(5));
        device.link.setConnected(true);
        world.drain();
        assertTrueTimes(device);
    }

    @Test
    void timesThatAnInputBringsAreNeverShifted() {
        FakeDevice device = device();
        device.fileRows = 50;
        device.clocks.setTo1970();
        device.start();
        world.run(MINUTE);
        device.clocks.synchronize();
        world.drain();
        assertEquals(
                0,
                store.readings()
                        .rows("pi", FakeDevice.FILE, TimeRange.ALL)
                        .next()
                        .rows()
                        .time(0));
    }

    private void assertGatewaysTimes(FakeDevice device) {
        assertEveryRowStoredOnce(device);
        for (Reading reading : readings("pi")) {
            assertEquals((double) device.trueMillis.get(reading.id()), (double) reading.millis(), 1_000.0);
        }
    }

    private void assertTrueTimes(FakeDevice device) {
        List<Reading> readings = readings(device.name);
        assertEquals(device.trueMillis, readings.stream().map(Reading::millis).toList());
        assertFalse(readings.stream().anyMatch(Reading::suspect));
    }
}
