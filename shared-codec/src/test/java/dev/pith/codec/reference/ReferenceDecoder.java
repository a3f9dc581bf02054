package dev.pith.codec.reference;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The decoder of docs/format.md, written to be compared with that page and not to be fast. This package shares no code
 * with the library. It is not to be used again after it has refused a frame.
 */
public final class ReferenceDecoder {
    private final long streamId;
    private long sequence;
    private boolean huffman;
    private boolean[] doubles;
    private Body model;

    public ReferenceDecoder(long streamId) {
        this.streamId = streamId;
    }

    /** Each row as its time and its cells, with null for missing. */
    public List<List<Long>> decode(byte[] frame) {
        Refused.unless(frame.length >= 5, "length");
        Long[][] columns;
        try {
            columns = read(frame, ByteBuffer.wrap(frame, 1, frame.length - 5).order(ByteOrder.LITTLE_ENDIAN));
        } catch (BufferUnderflowException e) {
            throw new Refused("a field runs past the end");
        }
        List<List<Long>> rows = new ArrayList<>();
        for (int row = 0; row < columns[0].length; row++) {
            rows.add(new ArrayList<>());
            for (Long[] column : columns) {
                rows.get(row).add(column[row]);
            }
        }
        return rows;
    }

    private Long[][] read(byte[] frame, ByteBuffer in) {
        boolean key = (frame[0] & 0x80) != 0;
        boolean stored = (frame[0] & 0x40) != 0;
        if (key) {
            Refused.unless(in.get() == 1, "version");
            int number = in.get();
            Refused.unless(number == 0 || number == 1, "model");
            huffman = number == 1;
            sequence = varint(in);
            readSchema(in);
        } else {
            Refused.unless(model != null, "no key frame");
            sequence++;
        }
        Refused.unless((frame[0] & 63) == (sequence & 63), "sequence");
        checkSum(frame);
        if (key || stored) {
            model = huffman ? new HuffmanBody(doubles) : new ArithmeticBody(doubles);
        }
        return stored ? readStored(in) : model.read(take(in, in.remaining()));
    }

    private void readSchema(ByteBuffer in) {
        long shape = varint(in);
        Refused.unless(shape >= 0 && shape / 4 < 512, "channels");
        Refused.unless(!List.of("", ".", "..").contains(text(in, 128)), "stream name");
        doubles = new boolean[(int) (shape / 4) + 2];
        Set<String> names = new HashSet<>(Set.of(""));
        for (int column = 1; column < doubles.length; column++) {
            int kind = in.get();
            Refused.unless((kind & 63) <= 20 && names.add(text(in, 128)), "channel");
            doubles[column] = (kind & 63) == 0;
            if ((kind & 0x40) != 0) {
                text(in, 32);
            }
            double bound = (kind & 0x80) != 0 ? in.getDouble() : 0;
            Refused.unless(bound >= 0 && Double.isFinite(bound), "bound");
        }
    }

    private Long[][] readStored(ByteBuffer in) {
        int channels = doubles.length - 1;
        int rows = Body.checkRows(varint(in), channels);
        byte[] bitmap = take(in, (channels * rows + 7) / 8);
        Long[][] columns = new Long[doubles.length][rows];
        for (int column = 0; column < doubles.length; column++) {
            for (int row = 0; row < rows; row++) {
                int cell = (column - 1) * rows + row;
                if (column == 0 || ((bitmap[cell / 8] >> (cell % 8)) & 1) == 0) {
                    columns[column][row] = in.getLong();
                }
            }
        }
        Refused.unless(!in.hasRemaining(), "bytes after the end");
        return columns;
    }

    private void checkSum(byte[] frame) {
        ByteBuffer covered = ByteBuffer.allocate(16 + frame.length).order(ByteOrder.LITTLE_ENDIAN);
        covered.putLong(streamId).putLong(sequence).put(frame);
        int crc = -1;
        for (int i = 0; i < covered.capacity() - 4; i++) {
            crc ^= covered.get(i) & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >>> 1) ^ ((crc & 1) * 0x82F63B78);
            }
        }
        Refused.unless(~crc == covered.getInt(covered.capacity() - 4), "checksum");
    }

    private static String text(ByteBuffer in, int maxBytes) {
        long length = varint(in);
        Refused.unless(length >= 0 && length <= maxBytes, "length of a text");
        byte[] bytes = take(in, (int) length);
        String text = new String(bytes, StandardCharsets.UTF_8);
        Refused.unless(Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8)), "UTF-8");
        Refused.unless(text.chars().noneMatch(Character::isISOControl), "control character");
        return text;
    }

    private static byte[] take(ByteBuffer in, int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }

    private static long varint(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            int next = in.get() & 0xFF;
            Refused.unless(shift < 63 || next <= 1, "varint");
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
    }
}
