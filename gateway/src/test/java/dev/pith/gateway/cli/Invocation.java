package dev.pith.gateway.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.cli.run.Gateway;
import dev.pith.gateway.cli.run.GatewaySettings;
import dev.pith.io.cli.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import picocli.CommandLine;

/** One run of {@code pith gateway} in this process. */
record Invocation(int status, String out, String err) {
    static Invocation of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Cli.commandLine(new GatewayMain())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(words(arguments));
        return new Invocation(status, out.toString(), err.toString());
    }

    /** Starts the gateway that these arguments describe, and leaves it running. */
    static Gateway start(Object... arguments) throws IOException {
        GatewayMain main = new GatewayMain();
        CommandLine line = Cli.commandLine(main);
        line.parseArgs(words(arguments));
        return Gateway.start(GatewaySettings.read(main.location, main.flags, line));
    }

    Invocation expect(int expectedStatus, String words) {
        assertEquals(expectedStatus, status, err);
        assertTrue(err.contains(words), err);
        return this;
    }

    private static String[] words(Object[] arguments) {
        return Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    }
}
