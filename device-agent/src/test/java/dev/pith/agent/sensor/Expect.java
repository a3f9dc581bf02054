package dev.pith.agent.sensor;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.UserException;
import java.io.IOException;
import org.junit.jupiter.api.function.Executable;

/** Assertions on what the user is told. */
public final class Expect {
    private Expect() {}

    public static void assertSays(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), () -> "No \"" + part + "\" in: " + text);
        }
    }

    /** The hardware fails, with a message that has these parts. */
    public static void assertFails(Executable action, String... parts) {
        assertSays(assertThrows(IOException.class, action).getMessage(), parts);
    }

    /** The settings are refused, with a message that has these parts. */
    public static void assertRefused(Executable action, String... parts) {
        assertSays(assertThrows(UserException.class, action).getMessage(), parts);
    }
}
