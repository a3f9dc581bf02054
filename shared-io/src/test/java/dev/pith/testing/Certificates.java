package dev.pith.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A certificate authority run by OpenSSL, whose {@code ca.pem} and all that it issues lie in one folder. */
public final class Certificates {
    /** Arguments of {@code openssl} that write a key, with %s for the file. */
    public static final String EC_PKCS8 = "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out %s";

    private final Path program = Needs.program("openssl");
    private final Path folder;

    public Certificates(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        openssl(EC_PKCS8.formatted("ca.key"));
        openssl("req -x509 -key ca.key -subj /CN=authority -days 30 -out ca.pem");
    }

    /** Writes NAME.key and NAME.pem, valid for thirty days from now, and for the host localhost alone. */
    public void issue(String name, String keyCommand) throws IOException, InterruptedException {
        openssl(keyCommand.formatted(name + ".key"));
        openssl(("req -x509 -CA ca.pem -CAkey ca.key -key %1$s.key -subj /CN=%1$s -days 30 -out %1$s.pem"
                        + " -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:localhost")
                .formatted(name));
    }

    /** Issues a broker's certificate, and returns the lines by which Mosquitto serves it, followed by these. */
    public String[] forMosquitto(String... moreLines) throws IOException, InterruptedException {
        issue("broker", EC_PKCS8);
        List<String> lines = new ArrayList<>(List.of(
                "cafile " + folder.resolve("ca.pem"),
                "certfile " + folder.resolve("broker.pem"),
                "keyfile " + folder.resolve("broker.key")));
        lines.addAll(List.of(moreLines));
        return lines.toArray(String[]::new);
    }

    public void openssl(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(program.toString()));
        command.addAll(List.of(arguments.split(" ")));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
    }
}
