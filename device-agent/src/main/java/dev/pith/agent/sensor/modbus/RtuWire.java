package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.serial.Port;
import dev.pith.agent.sensor.serial.PortSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Modbus RTU: each message is followed by its CRC. The specification ends a frame by a pause, which USB adapters and
 * schedulers blur. So frames are found by their head and their CRC, wherever they begin among stray bytes.
 */
final class RtuWire implements Wire {
    private static final int CRC_BYTES = 2;
    private static final int MAX_FRAME_BYTES = Answer.HEAD_BYTES + 0xFF + CRC_BYTES;
    private static final int POLL_MILLIS = 2;
    private static final long SHORTEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(3);

    private final Port port;
    private final long characterNanos;
    private final long timeoutNanos;
    private final byte[] buffer = new byte[2 * MAX_FRAME_BYTES];
    private int length;
    private byte[] sent = new byte[Request.BYTES + CRC_BYTES];
    private int wantedDataBytes;
    private long lastByteNanos = System.nanoTime();
    private long deadlineNanos;

    RtuWire(PortSettings settings, Duration timeout) throws IOException {
        this.port = Port.open(settings);
        this.characterNanos = settings.characterNanos();
        this.timeoutNanos = timeout.toNanos();
    }

    @Override
    public void send(Request request, Consumer<Answer> earlier) throws IOException, InterruptedException {
        // Devices see the start of a frame by a pause of 3.5 characters.
        long pauseNanos = Math.max(SHORTEST_PAUSE_NANOS, 4 * characterNanos);
        long latestNanos = System.nanoTime() + timeoutNanos;
        do {
            fill();
            for (Answer answer = take(); answer != null; answer = take()) {
                earlier.accept(answer);
            }
        } while (pauseBefore(lastByteNanos + pauseNanos) && System.nanoTime() - latestNanos < 0);
        length = 0;

        ByteBuffer frame = request.putInto(ByteBuffer.allocate(Request.BYTES + CRC_BYTES));
        sent = frame.order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) crc(frame.array(), 0, Request.BYTES))
                .array();
        port.write(sent);
        wantedDataBytes = request.shape().dataBytes();
        int characters = sent.length + Answer.HEAD_BYTES + wantedDataBytes + CRC_BYTES;
        deadlineNanos = System.nanoTime() + timeoutNanos + characters * characterNanos;
    }

    @Override
    public @Nullable Answer receive() throws IOException, InterruptedException {
        do {
            fill();
            Answer answer = take();
            if (answer != null) {
                return answer;
            }
        } while (pauseBefore(deadlineNanos));
        return null;
    }

    @Override
    public void listen(long nanos, Consumer<Answer> strays) throws IOException, InterruptedException {
        deadlineNanos = System.nanoTime() + nanos;
        for (Answer answer = receive(); answer != null; answer = receive()) {
            strays.accept(answer);
        }
    }

    @Override
    public String noise() {
        return length == 0 ? "" : length + " bytes came that are cut short or fail their CRC";
    }

    /** Its head lies as far from the end as such an answer is long. */
    @Override
    public boolean cameDamaged() {
        int start = length - (Answer.HEAD_BYTES + wantedDataBytes + CRC_BYTES);
        return start >= 0 && repeatsRequest(start, 2) && (buffer[start + 2] & 0xFF) == wantedDataBytes;
    }

    @Override
    public boolean outlastsTimeout() {
        return true;
    }

    @Override
    public void close() {
        port.close();
    }

    /** Sleeps a little, and returns false if the time has come already. */
    private static boolean pauseBefore(long nanos) throws InterruptedException {
        if (System.nanoTime() - nanos >= 0) {
            return false;
        }
        Thread.sleep(POLL_MILLIS);
        return true;
    }

    private void fill() throws IOException {
        if (port.available() > 0) {
            if (length == buffer.length) {
                drop(MAX_FRAME_BYTES);
            }
            length += port.read(buffer, length, buffer.length - length);
            lastByteNanos = System.nanoTime();
        }
    }

    /** Takes the first whole frame out of the buffer, with whatever lies before it. */
    private @Nullable Answer take() {
        for (int at = 0; at + Answer.HEAD_BYTES <= length; at++) {
            if (repeatsRequest(at, sent.length)) {
                drop(at + sent.length); // Some adapters hear their own request.
                return take();
            }
            int function = buffer[at + 1] & ~Answer.EXCEPTION_FLAG & 0xFF;
            int dataBytes = (buffer[at + 1] & Answer.EXCEPTION_FLAG) != 0 ? 0 : buffer[at + 2] & 0xFF;
            int end = at + Answer.HEAD_BYTES + dataBytes + CRC_BYTES;
            if (end > length && repeatsRequest(at, 2) && dataBytes == wantedDataBytes) {
                return null; // The answer is on its way, and what its data spell is no frame.
            }
            if (function >= 1 && function <= 4 && end <= length && crc(buffer, at, end) == 0) {
                Answer answer = new Answer(Arrays.copyOfRange(buffer, at, end - CRC_BYTES));
                drop(end);
                return answer;
            }
        }
        return null;
    }

    private boolean repeatsRequest(int at, int count) {
        return at + count <= length && Arrays.equals(buffer, at, at + count, sent, 0, count);
    }

    private void drop(int count) {
        length -= count;
        System.arraycopy(buffer, count, buffer, 0, length);
    }

    /** CRC-16/MODBUS. Over a frame with its own CRC it is 0. */
    private static int crc(byte[] bytes, int from, int to) {
        int crc = 0xFFFF;
        for (int at = from; at < to; at++) {
            crc ^= bytes[at] & 0xFF;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc & 1) == 0 ? crc >> 1 : crc >> 1 ^ 0xA001;
            }
        }
        return crc;
    }
}
