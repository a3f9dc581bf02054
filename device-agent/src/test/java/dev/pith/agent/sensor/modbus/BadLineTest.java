package dev.pith.agent.sensor.modbus;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.Expect.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.ghgande.j2mod.modbus.util.ModbusUtil;
import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.serial.Cable;
import dev.pith.testing.Await;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices that misbehave. Delays count requests and not milliseconds, so that a busy machine changes nothing. */
class BadLineTest {
    private static final Map<Integer, Integer> REGISTERS = Map.of(0, 230, 100, 5, 300, 1150);
    private static final String WHOLE = "a=230, b=5, c=1150";
    private static final String CHANNELS = "channels = { a.address = 0, b.address = 100, c.address = 300 }";

    @TempDir
    private Path folder;

    /** What the far end writes when it has read a request. */
    private interface Behaviour {
        List<byte[]> on(int number, byte[] request, byte[] answer);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "3, 1, true",
        "4, 2, true",
        "5, 3, true",
        "3, 7, true",
        "3, 2, false",
        "4, 3, false",
        "4, 4, false",
        "5, 5, false",
        "3, 9999, false"
    })
    void anAnswerThatComesLateIsNeverFiledUnderAnotherRequest(int late, int byRequests, boolean inOrder)
            throws Exception {
        List<byte[]> held = new ArrayList<>();
        Taken taken = readOverRtu(6, (number, request, answer) -> {
            if (number == late || (inOrder && number > late && number < late + byRequests)) {
                held.add(answer);
                return List.of();
            }
            return number == late + byRequests
                    ? List.of(join(join(held.toArray(byte[][]::new)), answer))
                    : List.of(answer);
        });
        assertFalse(taken.faults.isEmpty());
        assertTrue(taken.text().contains("missing"), taken.text());
    }

    @Tag("slow")
    @Test
    void onALinkThatHasReorderedALateAnswerCannotStandInForAnotherLateOne() throws Exception {
        List<byte[]> held = new ArrayList<>();
        int[] due = {7};
        readOverRtu(12, (number, request, answer) -> {
            List<byte[]> written = new ArrayList<>(List.of(answer));
            boolean isRead = answer[1] == 3;
            if (number == 3 || (isRead && number > 20 && due[0] < 20)) {
                held.add(written.remove(0));
                due[0] = number + 4;
            } else if (!held.isEmpty() && number >= due[0]) {
                written.add(0, held.remove(0));
            } else if (isRead && number > 20 && held.size() == 1) {
                written.set(0, held.set(0, answer));
            }
            return List.of(join(written.toArray(byte[][]::new)));
        });
    }

    @Test
    void theFirstAnswerOutOfOrderCannotStandInForAnotherLateOne() throws Exception {
        List<byte[]> held = new ArrayList<>();
        readOverRtu(3, (number, request, answer) -> {
            int address = answer[1] == 3 ? ByteBuffer.wrap(request).getShort(2) : -1;
            if (number > 2 && address == (held.isEmpty() ? 100 : 300) && held.size() < 2) {
                held.add(answer);
                return held.subList(0, held.size() - 1);
            }
            return List.of(answer);
        });
    }

    @Test
    void oneLostAnswerCostsOneValueOfADeviceThatIgnoresWhatItLacks() throws Exception {
        Taken taken = readOverRtu(
                4, (number, request, answer) -> number == 4 || answer[1] != 3 ? List.of() : List.of(answer));
        assertEquals("a=230, b=missing, c=1150", taken.texts().get(1));
    }

    @Tag("slow")
    @Test
    void afterAnOutageAReadTakesOnlyAFewRequests() throws Exception {
        AtomicInteger requests = new AtomicInteger();
        readOverRtu(2, (number, request, answer) -> {
            requests.incrementAndGet();
            return number < 20 ? List.of() : List.of(answer);
        });
        // Outvoting all 20 would take 21 requests for each of the 6 values.
        assertTrue(requests.get() < 20 + 6 * 21, requests + " requests");
    }

    @Test
    void theNeighboursOfARegisterThatIsMetWithSilenceAreRead() throws Exception {
        Taken taken = readOverRtu(
                "channels = { a.address = 0, x.address = 1, c.address = 300 }",
                "a=230, x=missing, c=1150",
                12,
                (number, request, answer) -> answer[1] != 3 ? List.of() : List.of(answer));
        assertSays(taken.faults.get(taken.faults.size() - 1), "No value for x.");
    }

    @Test
    void aValueThatChangesWithEachAnswerIsReadWhileAnotherIsOwed() throws Exception {
        Taken taken = readOverRtu(CHANNELS, "a=230, b=5, c=\\d+", 4, (number, request, answer) -> {
            boolean drifts = ByteBuffer.wrap(request).getShort(2) == 300;
            return number == 1
                    ? List.of()
                    : List.of(drifts ? withCrc((byte) 1, (byte) 3, (byte) 2, (byte) 4, (byte) number) : answer);
        });
        assertTrue(taken.texts().get(0).matches("a=230, b=missing, c=10\\d\\d"), taken.text());
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "ff", "01", "0103", "0183", "010302", "echo"})
    void strayBytesBeforeAnAnswerDoNoHarm(String stray) throws Exception {
        readOverRtu(
                1,
                (number, request, answer) ->
                        List.of(stray.equals("echo") ? request : HexFormat.of().parseHex(stray), answer));
    }

    @Test
    void aDamagedAnswerIsCalledThat() throws Exception {
        Taken taken = readOverRtu(2, (number, request, answer) -> {
            answer[4] ^= (byte) (number % 20 == 1 ? 1 : 0);
            return List.of(answer);
        });
        assertSays(String.join("\n", taken.faults), "No value for b", "CRC");
        assertEquals("a=230, b=missing, c=1150", taken.texts().get(0));
    }

    @ParameterizedTest
    @CsvSource({
        "0203020007, from unit 2",
        "0104020007, another function",
        "01030400070008, wrong length",
        "010302000700, wrong length"
    })
    void aTcpAnswerWithTheRightTransactionMustFitTheRequest(String answer, String cause) throws Exception {
        try (ServerSocket bridge = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            serve(() -> {
                try (Socket client = bridge.accept()) {
                    byte[] head = client.getInputStream().readNBytes(12);
                    head[5] = (byte) (answer.length() / 2);
                    client.getOutputStream()
                            .write(join(Arrays.copyOf(head, 6), HexFormat.of().parseHex(answer)));
                    client.getOutputStream().write(new byte[] {1, 2, 3, 4, 5, 6}); // This ends the wait.
                    return client.getInputStream().read();
                }
            });
            try (Sensor sensor = open(
                    "host = '127.0.0.1'",
                    "port = " + bridge.getLocalPort(),
                    "timeout = '4s'",
                    "channels.a.address = 0")) {
                assertFails(() -> Taken.from(sensor), cause);
            }
        }
    }

    /** Reads until so many rows are whole, and checks that no value of any row is wrong. */
    private Taken readOverRtu(int wholeRows, Behaviour behaviour) throws Exception {
        Taken all = readOverRtu(CHANNELS, WHOLE, wholeRows, behaviour);
        all.texts().forEach(row -> assertTrue(row.matches("a=(230|missing), b=(5|missing), c=(1150|missing)"), row));
        assertEquals(WHOLE, all.texts().get(all.rows.size() - 1));
        return all;
    }

    private Taken readOverRtu(String channels, String wanted, int count, Behaviour behaviour) throws Exception {
        Path device = folder.resolve("tty");
        Taken all = new Taken();
        try (Cable cable = new Cable(device);
                Sensor sensor = open("serial = '" + device + "'", "baud = 115200", "timeout = '100ms'", channels)) {
            serve(() -> {
                for (int number = 0; ; number++) {
                    byte[] request = new byte[8];
                    new DataInputStream(cable.input()).readFully(request);
                    for (byte[] bytes : behaviour.on(number, request, answerTo(request))) {
                        cable.write(bytes);
                    }
                }
            });
            Await.until("whole rows come", () -> {
                try {
                    sensor.read(all);
                } catch (IOException e) {
                    all.fault(e.getMessage());
                }
                return all.texts().stream().filter(row -> row.matches(wanted)).count() >= count;
            });
        }
        return all;
    }

    private static byte[] answerTo(byte[] request) {
        Integer value = REGISTERS.get((int) ByteBuffer.wrap(request).getShort(2));
        byte[] body = request[1] != 3 || request[5] != 1 || value == null
                ? new byte[] {1, (byte) (request[1] | 0x80), 2}
                : new byte[] {1, 3, 2, (byte) (value >> 8), value.byteValue()};
        return withCrc(body);
    }

    private static byte[] withCrc(byte... body) {
        int[] crc = ModbusUtil.calculateCRC(body, 0, body.length);
        return join(body, new byte[] {(byte) crc[0], (byte) crc[1]});
    }

    private static Sensor open(String... settings) throws Exception {
        return new Modbus().configure(Samples.toml(settings)).opener().open();
    }

    /** Runs the far end until its connection is closed under it. */
    private static void serve(Callable<?> farEnd) {
        Thread thread = new Thread(new FutureTask<>(farEnd));
        thread.setDaemon(true);
        thread.start();
    }

    private static byte[] join(byte[]... parts) {
        ByteBuffer all = ByteBuffer.allocate(
                Arrays.stream(parts).mapToInt(part -> part.length).sum());
        Arrays.stream(parts).forEach(all::put);
        return all.array();
    }
}
