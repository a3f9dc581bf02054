package dev.pith.agent.spool;

/**
 * A point between two frames of a run.
 *
 * @param index the number of the frame that follows
 * @param rows the rows before it; too few, if the frame just before is lost
 * @param file where to start looking for that frame: a file, named by its first index
 * @param offset and a place in the file
 */
public record Place(long index, long rows, long file, long offset) {
    public static final Place START = new Place(0, 0, 0, 0);
}
