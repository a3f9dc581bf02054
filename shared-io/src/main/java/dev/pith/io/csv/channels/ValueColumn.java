package dev.pith.io.csv.channels;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.ValueType;
import dev.pith.io.cli.UserException;
import dev.pith.io.csv.lines.BadLine;
import dev.pith.io.csv.lines.CsvLine;
import dev.pith.io.text.NumberCell;
import dev.pith.io.text.NumberCell.Kind;
import dev.pith.io.text.Wording;

/** A column that became a channel. It holds one line's value until the whole line is known to be good. */
public final class ValueColumn {
    private final ColumnSurvey survey;
    private final String columnName;
    private final Channel channel;
    private final int index;
    private final boolean decimalComma;
    private final MissingMarks ownMissingMarks;
    private final NumberCell number = new NumberCell();
    private boolean missing;
    private long steps;
    private double real;

    ValueColumn(ColumnSurvey survey, String columnName, Channel channel, int index, boolean decimalComma) {
        this.survey = survey;
        this.columnName = columnName;
        this.channel = channel;
        this.decimalComma = decimalComma;
        this.index = index;
        ownMissingMarks = survey.ownMissingMarks();
    }

    public Channel channel() {
        return channel;
    }

    /** The channel's place in the schema. */
    public int index() {
        return index;
    }

    public ColumnSurvey survey() {
        return survey;
    }

    public boolean isMissing() {
        return missing;
    }

    /** A double's bits, or any other value's steps. */
    public long bits() {
        return channel.type() == ValueType.DOUBLE ? Double.doubleToRawLongBits(real) : steps;
    }

    /** Whether the survey met a cell that {@link #read} might refuse. */
    public boolean mayFail() {
        return survey.otherCount() > 0 || channel.type() == ValueType.DECIMAL;
    }

    /** Whether the other takes the same cells for the same values. */
    public boolean readsLike(ValueColumn other) {
        return channel.equals(other.channel)
                && survey.column() == other.survey.column()
                && decimalComma == other.decimalComma
                && survey.wordsAreMarks() == other.survey.wordsAreMarks();
    }

    public void read(CsvLine line) throws BadLine {
        take(ownMissingMarks.read(line, survey.column(), number, decimalComma), number, line);
    }

    /** Like {@link #read}, but spares parsing the cell that a survey has just taken. */
    public void readAfter(ColumnSurvey other, CsvLine line) throws BadLine {
        if (decimalComma && other.lastCell().evidence().isUnclear()) {
            read(line);
        } else {
            take(other.lastKind(), other.lastCell(), line);
        }
    }

    public void store(Rows rows, int row) {
        if (missing) {
            return;
        }
        if (channel.type() == ValueType.DOUBLE) {
            rows.setDouble(row, index, real);
        } else {
            rows.setLong(row, index, steps);
        }
    }

    private void take(Kind kind, NumberCell cell, CsvLine line) throws BadLine {
        missing = kind == Kind.MISSING || (!kind.isNumber() && survey.wordsAreMarks());
        if (missing) {
            return;
        }
        if (!fits(kind, cell.unit())) {
            throw notANumber(line.cell(survey.column()));
        }
        if (channel.type() == ValueType.DOUBLE) {
            real = cell.asDouble();
        } else {
            steps = channel.type() == ValueType.DECIMAL ? exactSteps(cell, line) : cell.asLong();
        }
    }

    private boolean fits(Kind kind, String unit) {
        if (!kind.isNumber()) {
            return kind == Kind.BOOLEAN && survey.isBoolean();
        }
        return (unit.isEmpty() || unit.equals(survey.cellUnit()))
                && (channel.type() != ValueType.INTEGER || kind == Kind.INTEGER);
    }

    private BadLine notANumber(String cell) {
        return new BadLine(
                Wording.quote(cell) + " in column " + Wording.quote(channel.name()) + " is not a number",
                "To read it as missing, add --missing " + Wording.quote(cell) + "; to do without the column,"
                        + " --ignore-column " + Wording.quote(columnName) + ", which loses its "
                        + Wording.count(survey.valueCount(), "value")
                        + (columnName.equals(survey.name()) ? "." : " and those of the other sensors."));
    }

    private long exactSteps(NumberCell cell, CsvLine line) {
        if (Double.isFinite(cell.asDouble()) && !Double.valueOf(-0.0).equals(cell.asDouble())) {
            try {
                return cell.asDecimal().movePointRight(channel.scale()).longValueExact();
            } catch (ArithmeticException e) {
                throw cannotKeep(line);
            }
        }
        throw cannotKeep(line);
    }

    private UserException cannotKeep(CsvLine line) {
        return new UserException(
                "Column " + Wording.quote(channel.name()) + " cannot be kept exactly: a double would round "
                        + Wording.quote(survey.roundedWhole()) + ", and a 64-bit number with "
                        + Wording.count(channel.scale(), "decimal place")
                        + " cannot hold " + Wording.quote(line.cell(survey.column())) + " on line " + line.number()
                        + ". Add --allow-rounding to take the nearest doubles, or --ignore-column.");
    }
}
