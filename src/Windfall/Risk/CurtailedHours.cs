using Windfall.Markets;

namespace Windfall.Risk;

/// <summary>The time in which any of some farms lost volume, by cause (Gupte 2025, table 6.2). An hour can count under several.</summary>
internal sealed class CurtailedHours
{
    public CurtailedHours(Ledger ledger, int[] farms)
    {
        for (var t = 0; t < ledger.Snapshots.Length && farms.Length > 0; t++)
        {
            double withheld = 0, calculation = 0, allocation = 0, home = 0, redispatch = 0, keptOut = 0;
            foreach (var farm in farms)
            {
                ref readonly var hour = ref ledger[t, farm];
                withheld += hour.AvailableMw - hour.OfferedMw;
                (calculation, redispatch, keptOut) =
                    (calculation + hour.CapacityCalculationMw, redispatch + hour.TurnedDownMw, keptOut + hour.KeptOutMw);
                (ledger.Farms[farm].IsInOffshoreZone ? ref allocation : ref home) += hour.CurtailedMw - hour.CapacityCalculationMw;
            }

            var hours = ledger.Snapshots[t].Hours;
            double If(double mw) => mw > Tolerances.CarryMw ? hours : 0;
            (Withheld, Home, Redispatch) = (Withheld + If(withheld), Home + If(home), Redispatch + If(redispatch));
            (Calculation, Allocation, KeptOut) = (Calculation + If(calculation), Allocation + If(allocation), KeptOut + If(keptOut));
        }
    }

    public double Withheld { get; }

    public double Calculation { get; }

    public double Allocation { get; }

    public double Home { get; }

    public double Redispatch { get; }

    public double KeptOut { get; }
}
