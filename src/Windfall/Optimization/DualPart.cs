using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <param name="Sign">+1, −1, or 0 if it may take either.</param>
/// <param name="Stage">The step that minimises it, or 0.</param>
internal readonly record struct DualEntry(int Entry, double Value, int Sign, byte Stage, double Emphasis);

/// <summary>
/// One independent part of a <see cref="DualFace"/>, held densely: some entries, and the directions in which they can still move.
/// </summary>
internal sealed class DualPart
{
    private readonly ActiveSet search = new();
    private readonly RowStack directions = new();
    private readonly List<DualEntry> entries = [];
    private readonly List<double> values = [];
    private readonly List<double> start = [];
    private int firstDirection;

    /// <param name="place">Scratch by entry, which is −1 before and after.</param>
    public void Load(SparseRows all, int[] members, Func<int, DualEntry> describe, int[] place)
    {
        entries.Clear();
        foreach (var member in members)
        {
            foreach (var (entry, _) in all[member])
            {
                if (place[entry] < 0)
                    entries.Add(describe(entry));
                place[entry] = 0;
            }
        }

        // Each step's entries stand side by side.
        entries.Sort((a, b) => a.Stage != b.Stage ? a.Stage - b.Stage : a.Entry - b.Entry);
        values.Clear();
        foreach (var entry in entries)
        {
            place[entry.Entry] = values.Count;
            values.Add(entry.Value * entry.Emphasis);
        }

        directions.Clear(entries.Count);
        firstDirection = 0;
        foreach (var member in members)
        {
            var direction = directions.Add();
            foreach (var (entry, value) in all[member])
                direction[place[entry]] = value * entries[place[entry]].Emphasis;
        }

        foreach (var entry in entries)
            place[entry.Entry] = -1;
    }

    /// <summary>Minimises the sum of squares of one step's entries, and keeps only the directions that leave them as they are.</summary>
    /// <returns>False if the steps ran out.</returns>
    public bool Minimise(byte stage)
    {
        var (first, length) = (0, 0);
        foreach (var entry in entries)
            (first, length) = (first + (entry.Stage < stage ? 1 : 0), length + (entry.Stage == stage ? 1 : 0));
        var end = directions.Orthonormalise(firstDirection, first, length);
        var (weighted, count) = (end - firstDirection, directions.Count - firstDirection);
        if (weighted == 0)
            return true;

        // Along directions that are orthonormal in those entries, the objective is a plain sum of squares.
        var now = CollectionsMarshal.AsSpan(values);
        start.Clear();
        search.Begin(weighted, count, entries.Count);
        for (var k = 0; k < count; k++)
        {
            start.Add(k < weighted ? Vectors.Dot(directions[firstDirection + k].Slice(first, length), now.Slice(first, length)) : 0);
            search.SetVariable(k, start[k], double.NegativeInfinity, double.PositiveInfinity);
        }

        for (var i = 0; i < entries.Count; i++)
            KeepSign(i, count);
        var moved = search.Minimise();
        for (var k = 0; k < count && moved == true; k++)
            Vectors.Add(now, search[k] - start[k], directions[firstDirection + k]);
        firstDirection = end;
        return moved is not null;
    }

    public void Store(Action<int, double> set)
    {
        for (var i = 0; i < entries.Count; i++)
            set(entries[i].Entry, values[i] / entries[i].Emphasis);
    }

    private void KeepSign(int i, int count)
    {
        var (sign, largest) = (entries[i].Sign, 0.0);
        for (var k = 0; k < count && sign != 0; k++)
            largest = Math.Max(largest, Math.Abs(directions[firstDirection + k][i]));
        if (largest <= Tolerances.Rank)
            return;
        var row = search.AddRow(sign * values[i] / largest, double.PositiveInfinity);
        for (var k = 0; k < count; k++)
            row[k] = sign * directions[firstDirection + k][i] / largest;
    }
}
