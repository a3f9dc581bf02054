package dev.pith.deploy.delivery;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.WithPrograms;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Bytes do not depend on the machine's speed, so a test can hold them to their budget. */
@Tag("system")
class LinkCostIT extends WithPrograms {
    @Test
    void aBusyMonthAndAnIdleOneStayWithinTheirGoals() throws Exception {
        String report = programs.pith("bench", "link", "--quick").expectExit(0).out();
        assertTrue(report.contains("The goal of 8 is met") && report.contains("under 2 is met"), report);
    }
}
