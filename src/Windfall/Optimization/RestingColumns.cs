namespace Windfall.Optimization;

/// <summary>Where the columns that are out of a <see cref="WarmSolver"/> rest, and which of them it needs after all.</summary>
internal sealed class RestingColumns(LinearProgram program, ColumnSet awake)
{
    // By column, where it was guessed to stand.
    private readonly Standing?[] guessed = new Standing?[program.ColumnCount];

    /// <summary>By column, as of the last <see cref="Update"/>; zero for one that is awake.</summary>
    public double[] Value { get; } = new double[program.ColumnCount];

    public void ForgetGuesses() => Array.Clear(guessed);

    public void Guess(int column, Standing standing)
    {
        if (standing is Standing.Lower or Standing.Upper && (program.Dormant[column] || program.Lower[column] == program.Upper[column]))
            RestAt(column, isUpper: standing == Standing.Upper);
        else
            guessed[column] = standing;
    }

    public void RestAt(int column, bool isUpper) => guessed[column] = isUpper ? Standing.DormantAtUpper : Standing.DormantAtLower;

    public bool StartsAwake(int column) => guessed[column] is { } standing ? standing <= Standing.Upper : !program.Dormant[column];

    /// <summary>Where a column that is awake is to start.</summary>
    public Standing StartOf(int column) => guessed[column] is { } standing and <= Standing.Upper ? standing : Standing.Lower;

    /// <summary>Follows the program's bounds.</summary>
    public void Update()
    {
        var (lower, upper, value) = (program.Lower, program.Upper, Value);
        var positions = awake.Positions;
        for (var column = 0; column < positions.Length; column++)
        {
            value[column] = positions[column] >= 0 ? 0
                : guessed[column] == Standing.DormantAtLower && double.IsFinite(lower[column]) ? lower[column]
                : guessed[column] == Standing.DormantAtUpper && double.IsFinite(upper[column]) ? upper[column]
                : program.Rest(column);
        }
    }

    /// <summary>Adds those that would lower the cost, going by the program's reduced costs.</summary>
    public void FindPaying(ColumnSet found)
    {
        var positions = awake.Positions;
        for (var column = 0; column < positions.Length; column++)
        {
            if (positions[column] < 0 && Pays(column))
                found.Add(column);
        }
    }

    /// <summary>
    /// Where nothing is feasible, adds those that could break the proof of it, the dormant ones aside. If none can, it adds all that have
    /// a range. The program's reduced costs are spoilt.
    /// </summary>
    /// <param name="ray">By row, the proof: a way in which the duals can move without end. Empty if there is none.</param>
    public void FindHelping(ReadOnlySpan<double> ray, ColumnSet found)
    {
        Array.Clear(program.ReducedCost);
        for (var i = 0; i < ray.Length; i++)
            program.Rows[i].AddTo(program.ReducedCost, -ray[i]);
        void Add(Func<int, bool> isWanted)
        {
            for (var column = 0; column < program.ColumnCount; column++)
            {
                if (awake.Positions[column] < 0 && isWanted(column))
                    found.Add(column);
            }
        }

        Add(column => !program.Dormant[column] && Pays(column));
        if (found.Count == 0)
            Add(column => program.Lower[column] != program.Upper[column]);
    }

    private bool Pays(int column) => program.ReducedCost[column] is var reduced
        && ((reduced < -Tolerances.Solver && Value[column] < program.Upper[column])
            || (reduced > Tolerances.Solver && Value[column] > program.Lower[column]));
}
