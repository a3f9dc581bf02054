package dev.pith.codec.file;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.support.Recording;
import dev.pith.codec.support.Signal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PithFileTest {
    private static final int FRAME_ROWS = 5;
    private static final int SEGMENT_ROWS = 10;
    private static final EncoderOptions OPTIONS =
            EncoderOptions.defaults().withMaxRowsPerFrame(FRAME_ROWS).withSegmentRows(SEGMENT_ROWS);

    private final Recording recording = Recording.of(30, Signal.SLOW_DECIMAL, Signal.ADC_COUNTS);
    private final List<PithFileException> faults = new ArrayList<>();

    @Test
    void rowsComeBackFromABufferAndFromASourceThatGivesAByteAtATime() {
        byte[] file = write(30);
        ByteBuffer buffer = ByteBuffer.allocateDirect(file.length + 9);
        buffer.position(4).put(file).flip().position(4);
        assertEquals(recording.rows(), readAll(PithFileReader.of(buffer)));
        assertEquals(4, buffer.position());

        ByteArrayInputStream in = new ByteArrayInputStream(file);
        assertEquals(recording.rows(), readAll(new PithFileReader<>((to, at, length) -> in.read(to, at, 1))));
        assertEquals(List.of(), faults);
    }

    @Test
    void aTableWithNoRowsKeepsItsSchema() throws PithFileException {
        var reader = PithFileReader.of(ByteBuffer.wrap(write(0)));
        Rows rows = new Rows();
        assertTrue(reader.read(rows));
        assertEquals(recording.schema(), rows.schema());
        assertEquals(0, rows.size());
        assertFalse(reader.read(rows));
    }

    @Test
    void aFileCutAnywhereSaysSoAndGivesOnlyTrueRows() {
        byte[] file = write(30);
        for (int length = 0; length < file.length; length++) {
            faults.clear();
            List<List<Long>> read = readAll(PithFileReader.of(ByteBuffer.wrap(Arrays.copyOf(file, length))));
            assertEquals(recording.rows().subList(0, read.size()), read);
            assertEquals(1, faults.size(), "cut at " + length);
        }
    }

    @Test
    void aDamagedByteIsReportedAndCostsAtMostItsSegment() {
        for (int at = PithFormat.HEADER_BYTES; at < write(30).length; at++) {
            byte[] file = write(30);
            file[at] ^= 0x10;
            faults.clear();
            List<List<Long>> read = readAll(PithFileReader.of(ByteBuffer.wrap(file)));
            assertTrue(recording.rows().containsAll(read) && read.size() >= 30 - SEGMENT_ROWS, "byte " + at);
            assertTrue(faults.get(0).offset() <= at, "byte " + at);
        }
    }

    @Test
    void aSegmentThatComesTwiceIsReportedAlsoAfterOtherDamage() throws PithFileException {
        byte[] file = write(30);
        List<Integer> keys = new ArrayList<>();
        var reader = PithFileReader.of(ByteBuffer.wrap(file));
        while (reader.read(new Rows())) {
            if (reader.place().key()) {
                keys.add((int) reader.place().offset());
            }
        }
        file[keys.get(0) + 9] ^= 1;
        ByteBuffer spliced = ByteBuffer.allocate(2 * file.length).put(file, 0, keys.get(2));
        readAll(PithFileReader.of(
                spliced.put(file, keys.get(1), file.length - keys.get(1)).flip()));
        assertEquals(2, faults.size());
    }

    @Test
    void damageInventsNoRowInATableThatHasNone() {
        byte[] file = write(0);
        file[0] ^= 1;
        assertEquals(List.of(), readAll(PithFileReader.of(ByteBuffer.wrap(file))));
        assertEquals(1, faults.size());
    }

    /** Each seven bytes claim to start a key frame of 4 MiB, and checking them all would read 600 GB. */
    @Test
    void aFileOfFalseStartsIsSearchedToItsEnd() {
        ByteBuffer file = ByteBuffer.allocate(5 << 20).put(write(0), 0, PithFormat.HEADER_BYTES);
        while (file.remaining() >= 7) {
            file.put(new byte[] {-128, -128, -128, 2, -128, 1, 0});
        }
        assertEquals(List.of(), readAll(PithFileReader.of(file.flip())));
        assertEquals(1, faults.size());
    }

    @Test
    void aNewerFileIsRefusedAtEveryRead() {
        byte[] file = write(30);
        file[PithFileReader.MAGIC_BYTES]++;
        var reader = PithFileReader.of(ByteBuffer.wrap(file));
        for (int attempt = 0; attempt < 2; attempt++) {
            assertTrue(assertThrows(PithFileException.class, () -> reader.read(new Rows()))
                    .isNewerFormat());
        }
    }

    @Test
    void nothingFollowsTheEndMark() {
        var writer = new PithFileWriter<>(ByteBuffer.allocate(1000)::put, recording.schema(), OPTIONS);
        writer.finish();
        assertThrows(IllegalStateException.class, writer::finish);
    }

    private byte[] write(int rowCount) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        var writer = new PithFileWriter<>(out::write, recording.schema(), OPTIONS);
        Rows rows = new Rows(recording.schema(), FRAME_ROWS);
        for (int from = 0; from < rowCount; from += FRAME_ROWS) {
            recording.fill(rows, from, FRAME_ROWS);
            writer.write(rows);
        }
        long length = writer.finish();
        assertEquals(out.size(), length);
        return out.toByteArray();
    }

    private List<List<Long>> readAll(PithFileReader<RuntimeException> reader) {
        List<List<Long>> all = new ArrayList<>();
        Rows rows = new Rows();
        while (true) {
            try {
                if (!reader.read(rows)) {
                    return all;
                }
                all.addAll(Recording.rowsOf(rows));
            } catch (PithFileException e) {
                assertEquals(0, rows.size());
                assertFalse(e.isNewerFormat());
                faults.add(e);
            }
        }
    }
}
