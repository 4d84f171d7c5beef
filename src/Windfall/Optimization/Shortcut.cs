namespace Windfall.Optimization;

/// <summary>Solves a small program without the solver where a basis at which it ended before is optimal.</summary>
/// <param name="shelf">Without one, the bases are forgotten at each restart.</param>
internal sealed class Shortcut(LinearProgram program, BasisShelf? shelf)
{
    // Keeping and ranking bases pays only if about one in six tries succeeds.
    private const int Patience = 20;
    private const int Reward = 6;

    // The program's rows as last seen, and the same by their slots among the known bases.
    private readonly List<Row> seen = [];
    private readonly List<Row?> bySlot = [];
    private KnownBases? known;
    private int credit = Patience;

    private bool Pays => program.Rows.Count > 0 && (shelf is not null || credit > 0);

    public void Restart()
    {
        credit = Patience;
        seen.Clear();
        bySlot.Clear();
        if (shelf is null)
            known?.Clear();
    }

    public bool TrySolve()
    {
        if (!Pays)
            return false;
        var isSolved = Align().TrySolve(program, bySlot);
        credit += isSolved ? Reward - 1 : -1;
        return isSolved;
    }

    /// <summary>To be called when the solver has found an optimum.</summary>
    public void Learn()
    {
        if (Pays)
            Align().Add(program, program.ReadBasis(), bySlot);
    }

    private KnownBases Align()
    {
        known ??= shelf?.For(program) ?? new(program.ColumnCount);
        for (var i = 0; i < seen.Count; i++)
        {
            if (seen[i] == program.Rows[i])
                continue;

            // Rows that are replaced change with every snapshot, so that no basis comes back.
            credit -= Reward;
            seen.Clear();
            bySlot.Clear();
        }

        while (seen.Count < program.Rows.Count)
        {
            // Parallel lines have the same entries.
            var row = program.Rows[seen.Count];
            var fingerprint = row.Fingerprint();
            int slot;
            while ((slot = known.SlotOf(fingerprint)) < bySlot.Count && bySlot[slot] is not null)
                fingerprint++;
            while (bySlot.Count <= slot)
                bySlot.Add(null);
            seen.Add(bySlot[slot] = row);
        }

        return known;
    }
}
