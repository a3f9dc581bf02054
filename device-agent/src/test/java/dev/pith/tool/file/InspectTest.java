package dev.pith.tool.file;

import static dev.pith.tool.file.Run.pith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Ack;
import dev.pith.codec.message.Message;
import dev.pith.io.protocol.UpMessage;
import dev.pith.io.protocol.UpMessage.Form;
import dev.pith.io.protocol.UpMessage.Fragment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectTest {
    private static final long RUN = 0xABCDEF;
    private static final StreamSchema SCHEMA = new StreamSchema(
            "boiler",
            TimeUnit.SECONDS,
            List.of(Channel.ofDecimal("flow", "°C", 1).withMaxError(0.25)));

    @TempDir
    private Path folder;

    private final FrameEncoder encoder = new FrameEncoder(SCHEMA, Message.streamId(RUN, 1), EncoderOptions.defaults());

    @Test
    void theFramesOfAFileAreListedAndAccountForItsBytes() throws IOException {
        Path file = compressed();
        pith("inspect", file).ends(0, "Stream cellar", "door: integer", "2023-11-14T22:13:20Z", "Rows: 25. No damage");
        Map<String, String> json = pith("inspect", file, "--json").ends(0).json();
        assertEquals("3", json.get("/frames"));
        assertEquals("true", json.get("/findings/2/key"));
        assertEquals("false", json.get("/findings/3/key"));
        assertEquals("5", json.get("/findings/4/rows"));
        long lastFrameEnd =
                Long.parseLong(json.get("/findings/4/offset")) + 1 + Long.parseLong(json.get("/findings/4/bytes"));
        assertEquals(Files.size(file) - 2, lastFrameEnd);
    }

    @Test
    void damageInAFileIsPlacedAtItsFrame() throws IOException {
        Path file = compressed();
        int second = Integer.parseInt(pith("inspect", file, "--json").json().get("/findings/3/offset"));
        byte[] bytes = Files.readAllBytes(file);
        bytes[second + 5] ^= 1;
        pith("inspect", Files.write(file, bytes)).ends(1, "DAMAGED at byte " + second + ": frame 1 fails its checksum");
    }

    @Test
    void aFileWithoutItsHeaderIsStillRead() throws IOException {
        Path file = compressed();
        byte[] bytes = Files.readAllBytes(file);
        bytes[0] = 0;
        pith("inspect", Files.write(file, bytes)).ends(1, "DAMAGED at byte 0", "Rows: 25");
    }

    @Test
    void aCapturedMessageShowsItsSchemaAndFrames() throws IOException {
        byte[] message = message(0, frame(), frame());
        byte[] withLineEnd = Arrays.copyOf(message, message.length + 1);
        withLineEnd[message.length] = '\n';
        for (byte[] captured : List.of(message, withLineEnd)) {
            pith("inspect", write(captured))
                    .ends(0, "run 000000abcdef", "flow: decimal of scale 1, in °C, max-error 0.25", "Rows: 6.");
        }
    }

    @Test
    void framesChainThroughTheLinesOfACapture() throws IOException {
        String first = "pith/pi/up " + HexFormat.of().formatHex(message(0, frame()));
        String second = HexFormat.of().formatHex(message(1, frame()));
        String ack = "pith/pi/ack " + HexFormat.of().formatHex(new Ack(RUN, Ack.Verdict.RESEND, 1, 0, 0).toBytes());
        Path capture = Files.write(folder.resolve("capture.txt"), List.of(first, second, ack));
        pith("inspect", capture).ends(0, "Rows: 6.", "line 3: an ack for run 000000abcdef: resend");
        Files.write(capture, List.of(second));
        pith("inspect", capture).ends(0, "Frames that need earlier ones: 1");
    }

    @Test
    void fragmentsAreJoinedAndTheLeanFramesAfterThemAreRead() throws IOException {
        byte[] whole = frame().bytes();
        List<UpMessage> messages = new ArrayList<>();
        for (int at = 0; at < whole.length; at += 10) {
            byte[] piece = Arrays.copyOfRange(whole, at, Math.min(whole.length, at + 10));
            messages.add(new UpMessage(
                    Form.NAMED, new Message(RUN, 0, null, List.of()), null, new Fragment(1, whole.length, at, piece)));
        }
        messages.add(new UpMessage(Form.UNNAMED, new Message(RUN, 1, null, List.of(frame())), null, null));
        List<String> lines = new ArrayList<>();
        messages.forEach(up -> lines.add(HexFormat.of().formatHex(up.toBytes())));
        pith("inspect", Files.write(folder.resolve("capture.txt"), lines)).ends(0, "Rows: 6. No damage");
        lines.remove(1);
        pith("inspect", Files.write(folder.resolve("capture.txt"), lines)).ends(0, "Rows: 0.", "earlier ones: 1");
    }

    @Test
    void damageInAMessageIsPlacedAtItsFrame() throws IOException {
        Message.Frame first = frame();
        Message.Frame last = frame();
        byte[] message = message(0, first, last);
        int start = message.length - Integer.BYTES - last.bytes().length;
        message[start + 2] ^= 1;
        pith("inspect", write(message)).ends(1, "DAMAGED at byte " + start + ": this frame fails", "Rows: 3.");
    }

    @Test
    void noFlippedOrCutByteOfAMessageGoesUnnoticed() throws IOException {
        byte[] whole = message(0, frame(), frame());
        for (int at = 1; at < whole.length; at++) {
            byte[] flipped = whole.clone();
            flipped[at] ^= (byte) (1 << at % 8);
            pith("inspect", write(flipped)).ends(1, "DAMAGED");
            assertTrue(pith("inspect", write(Arrays.copyOf(whole, at)), "--json")
                    .ends(1)
                    .json()
                    .containsValue("damage"));
        }
    }

    @Test
    void otherFilesAreNotCalledDamaged() throws IOException {
        byte[] noise = new byte[1 << 20];
        new Random(1).nextBytes(noise);
        pith("inspect", write(noise)).ends(1, "is not Pith's");
        pith("inspect", Recordings.write(folder, 5)).ends(1, "is not Pith's", "pith analyze");
        pith("inspect", write(new byte[0])).ends(1, "is empty");
    }

    private Path compressed() throws IOException {
        Path file = folder.resolve("cellar.pith");
        pith("compress", Recordings.write(folder, 25), "-o", file, "--rows-per-frame", 10)
                .ends(0);
        return file;
    }

    private Message.Frame frame() {
        Rows rows = new Rows(SCHEMA, 3);
        Stream.of(451, 470, 512).forEach(tenths -> rows.setLong(rows.append(1_700_000_000 + tenths), 0, tenths));
        byte[] bytes = new byte[encoder.maxFrameLength(rows.size())];
        return new Message.Frame(1, Arrays.copyOf(bytes, encoder.seal(rows, bytes, 0)));
    }

    private static byte[] message(long first, Message.Frame... frames) {
        return new Message(RUN, first, null, List.of(frames)).toBytes();
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("captured.bin"), bytes);
    }
}
