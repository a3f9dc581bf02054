package dev.pith.codec.file;

import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Frames;
import dev.pith.codec.frame.Rows;
import java.nio.ByteBuffer;
import java.util.OptionalLong;

/**
 * Reads a {@code .pith} file frame by frame, holding one frame's bytes at a time, or up to 16 MiB where a
 * length is damaged. Damage ends a {@link #read} in an
 * exception, and the next one goes on from the next intact key frame.
 *
 * @param <X> what the source may throw
 */
public final class PithFileReader<X extends Exception> {
    /** How many of a file's first bytes {@link #startsWithMagic} looks at. */
    public static final int MAGIC_BYTES = Integer.BYTES;

    /** How many times over a search for a key frame may read the file. */
    private static final int MAX_WASTE = 16;

    /** Gives the file's bytes in order, as {@code InputStream::read} does. */
    @FunctionalInterface
    public interface Source<X extends Exception> {
        /** Fills in 1 to {@code length} bytes and returns how many, or -1 at the end of the file. */
        int read(byte[] bytes, int offset, int length) throws X;
    }

    /** Where a frame lies: the offset of its length, and its size without that. */
    public record FramePlace(long offset, int length, boolean key) {}

    private final InputWindow<X> window;
    private final FrameDecoder decoder = new FrameDecoder(PithFormat.STREAM_ID);
    private final ByteReader varints = new ByteReader();
    private FramePlace place = new FramePlace(0, 0, false);
    private OptionalLong rowsWritten = OptionalLong.empty();
    private long rowsRead;
    private long nextSequence;
    private boolean started;
    private boolean schemaOnly;
    private boolean damaged;
    /** Whether damage was reported since the last frame, so that the next may have any number. */
    private boolean skipped;
    /** The bytes of what looked like key frames, and were none. */
    private long wastedBytes;

    // The varint that was last looked at, and the bytes that it takes.
    private long varint;
    private int varintBytes;

    public PithFileReader(Source<X> source) {
        window = new InputWindow<>(source);
    }

    /** Reads the file that lies between a buffer's position and its limit, and leaves both as they are. */
    public static PithFileReader<RuntimeException> of(ByteBuffer file) {
        ByteBuffer rest = file.slice();
        return new PithFileReader<>((bytes, offset, length) -> {
            int count = Math.min(length, rest.remaining());
            rest.get(bytes, offset, count);
            return count == 0 ? -1 : count;
        });
    }

    /** Whether a file that starts with these bytes says that it is a {@code .pith} file. */
    public static boolean startsWithMagic(byte[] start) {
        return start.length >= MAGIC_BYTES && Bytes.getInt(start, 0) == PithFormat.MAGIC;
    }

    /**
     * Replaces the contents and the schema of {@code rows} with the next frame's, or returns false at the end of the
     * file. A table with no rows gives its schema once, with none.
     */
    public boolean read(Rows rows) throws X, PithFileException {
        boolean found = false;
        try {
            if (!started) {
                readHeader(rows);
                started = true;
            }
            found = rowsWritten.isEmpty() && (window.fill(1) > 0 || !damaged) && readNext(rows);
            return found;
        } catch (Unreadable e) {
            long offset = window.position();
            started = true;
            skipDamage(rows);
            throw PithFileException.damaged(offset, e.reason);
        } finally {
            if (!found) {
                rows.clear();
            }
        }
    }

    /** Where the last frame read lies. */
    public FramePlace place() {
        return place;
    }

    /** The decoder, to ask about the last frame read: its number, its coder and its bits. Do not decode with it. */
    public FrameDecoder decoder() {
        return decoder;
    }

    /** The offset at which reading goes on. After damage, that is where the damage ends. */
    public long position() {
        return window.position();
    }

    public long rowsRead() {
        return rowsRead;
    }

    /** The number of rows that the end mark gives, once reading has reached one. */
    public OptionalLong rowsWritten() {
        return rowsWritten;
    }

    private void readHeader(Rows rows) throws X, Unreadable, PithFileException {
        if (window.fill(PithFormat.HEADER_BYTES) < PithFormat.HEADER_BYTES
                || Bytes.getInt(window.bytes(), window.start()) != PithFormat.MAGIC) {
            throw new Unreadable("the header is missing");
        }
        int version = window.bytes()[window.start() + MAGIC_BYTES] & 0xFF;
        if (version > PithFormat.VERSION) {
            throw PithFileException.newerFormat(
                    MAGIC_BYTES,
                    "The file has version " + version + ", but this Pith reads only up to " + PithFormat.VERSION
                            + ". Upgrade Pith.");
        }
        if (version == 0) {
            throw new Unreadable("the header has no version");
        }
        window.skip(PithFormat.HEADER_BYTES);
        schemaOnly = peekVarint(0) && varint == PithFormat.SCHEMA_ONLY && isKeyFrameAt(1, rows);
        window.skip(schemaOnly ? 1 : 0);
    }

    private boolean readNext(Rows rows) throws X, Unreadable, PithFileException {
        if (window.fill(1) == 0) {
            throw new Unreadable("the file is cut short, for its end mark is missing");
        }
        if (isEndMark()) {
            if (!damaged && varint != rowsRead) {
                throw new Unreadable("the end mark counts " + varint + " rows");
            }
            rowsWritten = OptionalLong.of(varint);
            window.skip(1 + varintBytes);
            return false;
        }
        int length = peekFrame(0);
        if (length < 0) {
            throw new Unreadable(
                    varint == PithFormat.END
                            ? "an end mark is not whole, or other bytes follow it"
                            : "the file is cut short inside a frame, or the frame's length is wrong");
        }
        int start = window.start() + varintBytes;
        decode(start, length, rows);
        if (decoder.sequence() != nextSequence && !skipped) {
            damaged = skipped = true;
            String cause = "frame " + decoder.sequence() + " stands where frame " + nextSequence + " should";
            // It is an intact key frame, so nothing is skipped, and the next read delivers it.
            throw PithFileException.damaged(window.position(), cause);
        }
        place = new FramePlace(window.position(), length, Frames.isKeyFrame(window.bytes(), start));
        nextSequence = decoder.sequence() + 1;
        skipped = false;
        window.skip(varintBytes + length);
        // Damage may have taken the mark of a table with no rows, but its end mark tells too.
        if (schemaOnly || (damaged && rowsRead == 0 && window.fill(1) > 0 && isEndMark() && varint == 0)) {
            rows.clear();
        }
        rowsRead += rows.size();
        return true;
    }

    private void decode(int start, int length, Rows rows) throws Unreadable, PithFileException {
        try {
            decoder.decode(window.bytes(), start, length, rows);
        } catch (FrameException e) {
            throw new Unreadable(
                    switch (e.fault()) {
                        case UNSUPPORTED ->
                            throw PithFileException.newerFormat(window.position(), String.valueOf(e.getMessage()));
                        case MALFORMED -> "frame " + nextSequence + " holds bytes that no encoder writes";
                        case TRUNCATED, CHECKSUM -> "frame " + nextSequence + " fails its checksum";
                        case OUT_OF_ORDER, NEEDS_KEY_FRAME -> "frame " + nextSequence + " is not where it should be";
                    });
        }
    }

    /** Passes the damage, up to an intact key frame, the end mark or the end of the file. */
    private void skipDamage(Rows rows) throws X {
        damaged = skipped = true;
        do {
            window.skip(window.fill(1));
        } while (window.fill(1) > 0 && !isKeyFrameAt(0, rows) && !(isEndMark() && varint > rowsRead));
    }

    /** Whether an end mark is all that is left. If so, {@link #varint} is its count of rows. */
    private boolean isEndMark() throws X {
        return window.bytes()[window.start()] == PithFormat.END
                && peekVarint(1)
                && window.fill(varintBytes + 2) == varintBytes + 1;
    }

    private boolean isKeyFrameAt(int ahead, Rows rows) throws X {
        int length = peekFrame(ahead);
        int start = window.start() + ahead + varintBytes;
        // Without the limit, a file of nothing but false starts would take the square of its length to search.
        if (length < 0
                || !Frames.mayBeKeyFrame(window.bytes(), start, length)
                || wastedBytes > MAX_WASTE * (window.position() + PithFormat.MAX_FRAME_BYTES)) {
            return false;
        }
        try {
            decoder.decode(window.bytes(), start, length, rows);
            return true;
        } catch (FrameException e) {
            wastedBytes += length;
            return false;
        }
    }

    /** Makes a length and its frame visible, and returns that length; or -1 if they are not there. */
    private int peekFrame(int ahead) throws X {
        if (!peekVarint(ahead) || varint <= PithFormat.END || varint > PithFormat.MAX_FRAME_BYTES) {
            return -1;
        }
        int wanted = ahead + varintBytes + (int) varint;
        return window.fill(wanted) == wanted ? (int) varint : -1;
    }

    private boolean peekVarint(int ahead) throws X {
        int visible = window.fill(ahead + Bytes.MAX_VARINT_BYTES);
        int start = window.start() + ahead;
        varint = -1;
        varints.wrap(window.bytes(), start, window.start() + visible);
        try {
            varint = varints.readVarint();
        } catch (MalformedException e) {
            return false;
        }
        varintBytes = varints.position() - start;
        return true;
    }

    private static final class Unreadable extends Exception {
        private static final long serialVersionUID = 1L;

        private final String reason;

        Unreadable(String reason) {
            super(reason);
            this.reason = reason;
        }
    }
}
