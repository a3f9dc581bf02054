package dev.pith.agent.sensor.lines;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.fields.Entry;
import dev.pith.agent.sensor.fields.FieldSettings;
import dev.pith.agent.sensor.fields.Fields;
import dev.pith.agent.sensor.fields.Unread;
import dev.pith.io.record.Field;
import dev.pith.io.record.FieldRecord;
import dev.pith.io.record.FieldRecord.Format;
import dev.pith.io.record.RecordParser;
import dev.pith.io.text.LineReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Makes rows of lines, which hold records or else CSV. It outlives a command's restarts and a port's unplugging, so
 * that the stream keeps its channels.
 */
final class LineParser implements RecordParser.Handler {
    private static final int GREETING_LINES = 5;
    private static final int BANNER_LINES = 60;
    private static final Pattern NOISE = Pattern.compile("[\\p{Cc}&&[^\\t]]");

    private final Fields fields;
    private final PipedCsv csv;
    private final RecordParser parser;
    private final Unread unread;
    private final Probation probation = new Probation();
    private final Ticker ticker;

    /** A board prints banners at any time, and its first line may have begun before the port was open. */
    private final boolean fromBoard;

    // What the parser has called back with.
    private final List<FieldRecord> records = new ArrayList<>();
    private final List<String> damage = new ArrayList<>();

    private boolean mayBeCut;
    private boolean hasReadings;
    private boolean printsPairs;
    private boolean printsLineProtocol;
    private long lineCount;

    LineParser(FieldSettings settings, List<String> columns, boolean fromBoard, Ticker ticker) {
        this.fields = new Fields(settings);
        this.csv = new PipedCsv(columns, fields, settings.choosesFields(), fromBoard);
        this.parser = new RecordParser(this, fields::standsAlone);
        this.unread = fromBoard
                ? new Unread(
                        fields, BANNER_LINES, "Check baud, and that the board prints CSV, JSON or name:value pairs.")
                : new Unread(fields, GREETING_LINES, "Print CSV, JSON or name:value pairs.");
        this.fromBoard = fromBoard;
        this.ticker = ticker;
    }

    /** Waits for one line, and returns false if there are no more. */
    boolean read(LineReader lines, Readings out) throws IOException {
        String line = lines.next();
        if (line == null) {
            finish(out);
        } else if (lines.wasCut()) {
            readLong(line, lines, out);
        } else {
            parse(line, out);
        }
        return line != null;
    }

    /** Forgets half a record from before a port was lost. */
    synchronized void reconnect() {
        parser.finish();
        damage.clear();
        mayBeCut = true;
        csv.noteReset();
    }

    @Override
    public void record(FieldRecord record) {
        records.add(record);
    }

    @Override
    public void damaged(long position, String problem) {
        damage.add(problem);
    }

    /** Only JSON can be read in pieces. An array of records may have any length. */
    private synchronized void readLong(String start, LineReader lines, Readings out) throws IOException {
        boolean json = parser.piece(start, ticker.nanos());
        if (json || !damage.isEmpty()) {
            while (json && lines.wasCut()) {
                passOn(start, ticker.nanos(), out);
                String piece = lines.nextPiece();
                json = lines.wasCut() ? parser.piece(piece, ticker.nanos()) : parser.line(piece, ticker.nanos());
            }
            passOn(start, ticker.nanos(), out);
            return;
        }
        csv.passOver(start);
        out.fault("A line of more than " + LineReader.MAX_LINE_CHARS + " characters is left out: "
                + RecordParser.quoted(start) + ". End each row with a line break, and print fewer columns.");
    }

    /** A command that was given up on may still deliver a line, beside the one that took its place. */
    private synchronized void parse(String line, Readings out) {
        String text = line.strip();
        long nowNanos = ticker.nanos();
        if (!text.isEmpty() && !text.startsWith("#")) {
            lineCount++;
            boolean json = parser.isInDocument() || text.startsWith("{") || text.startsWith("[");
            if (fromBoard && (NOISE.matcher(text).find() || Probation.isBootRom(text))) {
                csv.noteReset();
                stray(text, nowNanos, out);
            } else if ((!json && csv.fits(line)) || !parser.line(line, nowNanos)) {
                readCsv(line, nowNanos, out);
            } else if (isMessage()) {
                records.clear();
                readCsv(line, nowNanos, out);
            } else if (records.isEmpty() && damage.isEmpty()) {
                if (parser.isInDocument()) {
                    unread.pending(text);
                } else {
                    unread.addSentence(text, out);
                }
            }
            passOn(text, nowNanos, out);
        }
        mayBeCut = false;
    }

    /** Whether a line that reads as pairs is a header, or what a script of CSV or JSON prints between its rows. */
    private boolean isMessage() {
        if (records.size() != 1 || !isLikePairs(records.get(0)) || printsPairs) {
            return false;
        }
        List<Field> pairs = records.get(0).fields();
        boolean repeatsName =
                pairs.size() > 1 && pairs.stream().map(Field::name).distinct().count() == 1;
        return (hasReadings ? !fromBoard : repeatsName)
                || pairs.stream().map(Field::text).allMatch(csv::isText);
    }

    /** With no tag and no timestamp, line protocol is only a word before pairs, as in "WiFi rssi=-60". */
    private boolean isLikePairs(FieldRecord record) {
        return record.format() == Format.PAIRS
                || (record.format() == Format.LINE_PROTOCOL
                        && record.tags().size() == 1
                        && !record.isDated()
                        && (fromBoard || !printsLineProtocol));
    }

    private void readCsv(String line, long nowNanos, Readings out) {
        PipedCsv.Outcome outcome = csv.read(line, mayBeCut, nowNanos, entry -> accept(entry, line, out));
        switch (outcome.kind()) {
            case ROW -> {}
            case HEADER -> unread.pending(line);
            case TEXT -> stray(line, nowNanos, out);
            case REFUSED -> out.fault(outcome.problem());
        }
    }

    private void stray(String line, long nowNanos, Readings out) {
        probation.noteText();
        if (hasReadings && !fromBoard) {
            out.fault(
                    "The line " + RecordParser.quoted(line) + " is left out. Print other messages to standard error.");
        }
        unread.add(line, nowNanos, out);
    }

    private void passOn(String line, long nowNanos, Readings out) {
        for (String problem : damage) {
            if (fromBoard && (mayBeCut || !hasReadings)) {
                unread.add(line, nowNanos, out);
            } else {
                out.fault(problem);
            }
        }
        damage.clear();
        List<FieldRecord> complete = List.copyOf(records);
        records.clear();
        for (FieldRecord record : complete) {
            boolean pairs = isLikePairs(record);
            printsLineProtocol |= !pairs && record.format() == Format.LINE_PROTOCOL;
            if (!pairs && !(record.format() == Format.LINE_PROTOCOL && fromBoard)) {
                accept(Entry.of(record), line, out);
                continue;
            }
            boolean trusted = fromBoard
                    ? !pairs && !mayBeCut
                    : printsPairs || record.fields().size() > 1;
            List<FieldRecord> believed = probation.offer(record, trusted, mayBeCut);
            believed.forEach(each -> printsPairs |= accept(Entry.of(each), line, out) && pairs);
            if (believed.isEmpty() && fromBoard) {
                unread.add(line, nowNanos, out);
                if (probation.hasJustBecomeSuspect(record)) {
                    out.advise("The line " + RecordParser.quoted(line)
                            + " keeps coming unchanged beside other text, so it "
                            + "is taken for a banner and left out. If it is a reading, print it with the others.");
                }
            }
        }
    }

    private boolean accept(Entry entry, String line, Readings out) {
        boolean understood = fields.accept(entry, out);
        if (!understood) {
            unread.add(line, entry.arrivedNanos(), out);
        } else if (fromBoard) {
            unread.startOver();
        } else {
            unread.understood();
        }
        hasReadings |= understood;
        probation.notePassed();
        return understood;
    }

    private synchronized void finish(Readings out) {
        parser.finish();
        passOn("", ticker.nanos(), out);
        if (printsPairs || !hasReadings) {
            for (FieldRecord record : probation.release()) {
                Field field = record.fields().get(0);
                printsPairs |= accept(Entry.of(record), field.name() + ": " + field.text(), out);
            }
        }
        fields.finish(out);
        if (lineCount > 1 || !csv.hasHeader()) {
            unread.finish(out);
        }
    }
}
