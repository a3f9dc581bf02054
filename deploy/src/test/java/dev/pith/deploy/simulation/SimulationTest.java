package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.simulation.SeededRun.Outcome;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** {@code -Dpith.seeds=10000} runs more seeds, and {@code -Dpith.seed=N} replays one with its faults and log. */
@ExtendWith(SilencedLog.class)
class SimulationTest {
    private static final int SEEDS_A_LINE = 1_000;

    @Test
    void everySyncedRowIsStoredOnceUnlessThePolicyDroppedAndCountedIt() {
        Long replayed = Long.getLong("pith.seed");
        if (replayed != null) {
            System.err.println(new SeededRun(replayed, System.err::println).run());
            return;
        }
        int seeds = Integer.getInteger("pith.seeds", 300);
        Outcome total = new Outcome(0, 0, 0, 0);
        List<Long> failed = new ArrayList<>();
        for (long seed = 0; seed < seeds; seed++) {
            try {
                total = total.plus(new SeededRun(seed, event -> {}).run());
            } catch (AssertionError | RuntimeException e) {
                failed.add(seed);
                System.out.println("Seed " + seed + " fails: " + e);
            }
            if ((seed + 1) % SEEDS_A_LINE == 0 || seed + 1 == seeds) {
                System.out.println((seed + 1) + " seeds, " + failed.size() + " failed: " + total);
            }
        }
        assertEquals(List.of(), failed, "Replay one with -Dpith.seed=N");
        assertTrue(total.lostRows() > 0 && total.repairedRows() > 0, "the faults should bite: " + total);
    }

    @Test
    void aSeedAlwaysTakesTheSameCourse() {
        List<String> first = new ArrayList<>();
        List<String> second = new ArrayList<>();
        assertEquals(new SeededRun(7, first::add).run(), new SeededRun(7, second::add).run());
        assertEquals(first, second);
    }

    @Test
    void itCatchesAGatewayThatAcknowledgesWhatItDidNotCommit() {
        AssertionError caught = assertThrows(AssertionError.class, () -> {
            for (long seed = 0; seed < 300; seed++) {
                SeededRun seeded = new SeededRun(seed, event -> {});
                seeded.store.hidesFailures = true;
                seeded.run();
            }
        });
        assertTrue(caught.getMessage().matches(".*rows are (lost|out of order).*"), caught.getMessage());
    }
}
