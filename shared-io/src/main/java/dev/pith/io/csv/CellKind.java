package dev.pith.io.csv;

/** What a cell looks like on its own, which is enough to find the separator, the header and the time. */
enum CellKind {
    EMPTY,
    NUMBER,
    TIME,
    TEXT;

    static CellKind of(String cell) {
        NumberCell number = new NumberCell();
        return switch (number.read(cell, false)) {
            case MISSING -> EMPTY;
            case INTEGER, DOUBLE, BOOLEAN -> NUMBER;
            case TEXT -> TimeCell.parse(cell) != null ? TIME : TEXT;
        };
    }

    boolean isValue() {
        return this == NUMBER || this == TIME;
    }
}
