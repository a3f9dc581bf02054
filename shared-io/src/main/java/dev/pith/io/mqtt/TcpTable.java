package dev.pith.io.mqtt;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * Linux's list of TCP connections, as its proc_net_tcp.rst describes it. It shows at no cost on the link that a message
 * is not getting through, which Java's sockets do not tell.
 */
final class TcpTable {
    static final TcpTable SYSTEM = new TcpTable(Path.of("/proc/self/net"));

    private static final int LOCAL = 1;
    private static final int REMOTE = 2;
    private static final int STATE = 3;
    private static final int UNRECOVERED_TIMEOUTS = 6;
    private static final String ESTABLISHED = "01";

    private final Path folder;

    TcpTable(Path folder) {
        this.folder = folder;
    }

    /** How often in a row the connection has had to send its oldest unconfirmed segment again; 0 if that is unknown. */
    int timeouts(int localPort, int remotePort) {
        String local = spell(localPort);
        String remote = spell(remotePort);
        // Where there is IPv6, Java uses its sockets for IPv4 too.
        for (String name : List.of("tcp6", "tcp")) {
            try (BufferedReader lines = Files.newBufferedReader(folder.resolve(name), US_ASCII)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    String[] fields = line.contains(local) ? line.strip().split(" ") : new String[0];
                    if (fields.length > UNRECOVERED_TIMEOUTS
                            && fields[LOCAL].endsWith(local)
                            && fields[REMOTE].endsWith(remote)
                            && fields[STATE].equals(ESTABLISHED)) {
                        return Integer.parseInt(fields[UNRECOVERED_TIMEOUTS], 16);
                    }
                }
            } catch (IOException | NumberFormatException e) {
                // Another system, or one without IPv6. Pings find a dead link there.
            }
        }
        return 0;
    }

    private static String spell(int port) {
        return ":" + HexFormat.of().withUpperCase().toHexDigits((short) port);
    }
}
