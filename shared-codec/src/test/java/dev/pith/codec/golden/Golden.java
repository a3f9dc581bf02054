package dev.pith.codec.golden;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** The files of golden frames, which the README beside them describes. */
public final class Golden {
    private Golden() {}

    /** The fields of each line of a table. */
    public static List<String[]> table(String name) {
        return new String(read(name), StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.split("\t"))
                .toList();
    }

    public static List<byte[]> frames(String name) {
        ByteBuffer in = ByteBuffer.wrap(read(name + ".frames")).order(ByteOrder.LITTLE_ENDIAN);
        List<byte[]> frames = new ArrayList<>();
        while (in.hasRemaining()) {
            byte[] frame = new byte[in.getInt()];
            in.get(frame);
            frames.add(frame);
        }
        return frames;
    }

    static String digest(List<List<Long>> rows) throws NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        for (List<Long> row : rows) {
            String line = row.stream()
                    .map(cell -> cell == null ? "" : cell.toString())
                    .collect(Collectors.joining(",", "", "\n"));
            digest.update(line.getBytes(StandardCharsets.US_ASCII));
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static byte[] read(String name) {
        try (InputStream in = Golden.class.getResourceAsStream("/golden/v1/" + name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
