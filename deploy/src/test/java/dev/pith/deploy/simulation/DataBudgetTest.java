package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.pace.DataPlan;
import dev.pith.codec.frame.Rows;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LatestRows;
import dev.pith.io.protocol.TaggedFields;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Months under a budget. The world begins on 1 June, and a row a minute takes about 0.4 MB a month. */
@ExtendWith(SilencedLog.class)
class DataBudgetTest {
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(longs = {700_000, 2_000_000, 5_000_000})
    void aCalmMonthUsesMostOfTheBudgetAndDeliversEveryRow(long budget) {
        SeededMonth month = new SeededMonth(1, plan(budget, false));
        month.run(SeededMonth.DAY_MINUTES);
        long forecast = month.device.status().link().forecastBytes();
        long billed = month.runMonth(29);
        assertTrue(billed > 0.85 * budget, billed + " bytes");
        assertEquals(1, (double) forecast / billed, 0.1, "the first day's forecast");
        assertTrue(storedRows(month) > month.device.trueMillis.size() - SeededMonth.DAY_MINUTES);
    }

    /** {@code -Dpith.months=N} runs more of them. */
    @Tag("slow")
    @Test
    void noTroubleTakesItOverTheBudget() {
        for (long seed = 0; seed < Integer.getInteger("pith.months", 3); seed++) {
            Random random = new Random(seed * 0x9E3779B97F4A7C15L);
            long budget = (long) (DataPlan.MIN_BUDGET_BYTES * Math.pow(50, random.nextDouble()));
            SeededMonth month = new SeededMonth(seed, plan(budget, random.nextBoolean()));
            month.troublesADay = 0.3 + 2 * random.nextDouble();
            try {
                month.runMonth(30);
                month.runMonth(31);
                assertTrue(storedRows(month) > 0);
            } catch (AssertionError e) {
                throw new AssertionError("Seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    @Test
    void rowsThatCannotFitAreNamedOnTheFirstDayAndWaitWhileTheLatestGetThrough() {
        SeededMonth month = new SeededMonth(1, plan(1_000_000, true));
        month.rowsAMinute = 20;
        month.run(60);
        String notice = month.store.status("pi").text(FieldTag.NOTICE);
        assertTrue(notice.contains("do not fit the data-budget of 1.0 MB"), notice);
        assertTrue(notice.contains("The dearest channel is noise0 of sensor") && notice.contains("period = "), notice);

        month.run(3 * SeededMonth.DAY_MINUTES);
        int taken = month.device.trueMillis.size();
        assertTrue(storedRows(month) < taken / 2 && storedRows(month) > taken / 10, storedRows(month) + " rows");
        assertTrue(latestId(month) > taken - 20 * SeededMonth.DAY_MINUTES);
        assertEquals(0, month.device.rowsDropped());

        CompletableFuture<Boolean> all = month.device.sendNow();
        month.run(1);
        assertTrue(latestId(month) >= taken, "the reserve carries the values that crossed a limit");
        assertEquals(false, all.getNow(null));
    }

    @Tag("slow")
    @Test
    void rowsFlowAgainSoonAfterAStormHasTakenTheReserve() {
        SeededMonth month = new SeededMonth(1, plan(5_000_000, true));
        for (int minute = 0; minute < 400; minute++) {
            month.device.link.setConnected(true);
            var unused = month.device.sendNow();
            month.run(1);
        }
        month.run(7 * SeededMonth.DAY_MINUTES);
        assertTrue(storedRows(month) > month.device.trueMillis.size() - 30, storedRows(month) + " rows");
    }

    @Test
    void theGatewaysCountTakesInTheSendThatTellsIt() {
        SeededMonth month = new SeededMonth(1, new DataPlan(Duration.ofHours(6), 0, 1, false));
        month.rowsAMinute = 20;
        month.run(7 * 60);
        long told = 1_000 * month.store.status("pi").count(FieldTag.MONTH_KILOBYTES);
        assertEquals(1, (double) told / month.billedBytes(), 0.1);
    }

    @Test
    void aBudgetThatIsSetLateSharesOutWhatIsLeft() {
        SeededMonth month = new SeededMonth(1, DataPlan.NONE);
        month.run(2 * SeededMonth.DAY_MINUTES);
        month.device.terminate();
        month.device.plan = plan(2 * month.billedBytes() + 500_000, true);
        month.device.start();
        month.run(SeededMonth.DAY_MINUTES);
        assertTrue(storedRows(month) > month.device.trueMillis.size() - 400, storedRows(month) + " rows");
    }

    @Test
    void aDeviceThatKeepsRestartingWithNoClockCannotSpendTheMonthInADay() {
        SeededMonth month = new SeededMonth(1, plan(1_000_000, false));
        for (int start = 0; start < 300; start++) {
            month.run(2);
            month.device.cutPower();
            month.device.clocks.setError(Duration.ofDays(31).toMillis() * start);
            month.device.start();
        }
        assertTrue(month.billedBytes() < 100_000, month.billedBytes() + " bytes");
    }

    private static DataPlan plan(long budgetBytes, boolean hasTriggers) {
        return new DataPlan(Duration.ZERO, budgetBytes, 1, hasTriggers);
    }

    private static int storedRows(SeededMonth month) {
        return month.store.rows("pi", FakeDevice.SENSOR).size();
    }

    private static int latestId(SeededMonth month) {
        TaggedFields status = month.store.status("pi");
        List<Rows> latest = LatestRows.decode(status.bytes(FieldTag.LATEST_ROWS));
        return NumberedRows.check(latest.get(0), 0);
    }
}
