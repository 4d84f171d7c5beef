using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Windfall.Bidding;

/// <summary>A box of few dimensions from which planes cut pieces, known by its corners: the double description method.</summary>
internal sealed class Polytope
{
    private const int MostPlanes = 256;
    private int planes;

    public Polytope(double[] lower, double[] upper)
    {
        planes = 2 * lower.Length;
        for (var bits = 0; bits < 1 << lower.Length; bits++)
        {
            var (point, on) = (new double[lower.Length], Vector256<ulong>.Zero);
            for (var i = 0; i < point.Length; i++)
            {
                var side = (bits >> i) & 1;
                (point[i], on) = (side == 0 ? lower[i] : upper[i], on | Bit((2 * i) + side));
            }

            Corners.Add(new Corner(point) { Planes = on });
        }
    }

    /// <summary>The oldest first.</summary>
    public List<Corner> Corners { get; } = [];

    public bool IsFull => planes == MostPlanes;

    /// <summary>Keeps the part where <c>normal · x ≥ level</c>, and returns the plane's number.</summary>
    public int Cut(double[] normal, double level, double tolerance)
    {
        var (plane, made) = (Bit(planes), new List<Corner>());
        var height = Corners.ConvertAll(corner => TensorPrimitives.Dot<double>(normal, corner.Point) - level);
        for (var below = 0; below < Corners.Count; below++)
        {
            for (var above = 0; above < Corners.Count && height[below] < -tolerance; above++)
            {
                if (height[above] <= tolerance || !AreNeighbours(Corners[below], Corners[above]))
                    continue;
                var point = new double[normal.Length];
                TensorPrimitives.Lerp<double>(
                    Corners[below].Point, Corners[above].Point, height[below] / (height[below] - height[above]), point);
                made.Add(new Corner(point) { Planes = (Corners[below].Planes & Corners[above].Planes) | plane });
            }
        }

        var kept = 0;
        for (var i = 0; i < height.Count; i++)
        {
            if (Math.Abs(height[i]) <= tolerance)
                Corners[i].Planes |= plane;
            if (height[i] >= -tolerance)
                Corners[kept++] = Corners[i];
        }

        Corners.RemoveRange(kept, Corners.Count - kept);
        Corners.AddRange(made);
        return planes++;
    }

    public List<Corner> On(int plane) => Corners.FindAll(corner => (corner.Planes & Bit(plane)) != Vector256<ulong>.Zero);

    private static Vector256<ulong> Bit(int plane) => Vector256<ulong>.Zero.WithElement(plane / 64, 1UL << (plane % 64));

    /// <summary>An edge joins two corners if no third lies on all the planes that they share.</summary>
    private bool AreNeighbours(Corner a, Corner b)
    {
        var (shared, count) = (a.Planes & b.Planes, 0);
        for (var i = 0; i < Vector256<ulong>.Count; i++)
            count += BitOperations.PopCount(shared[i]);
        if (count < a.Point.Length - 1)
            return false;
        foreach (var other in Corners)
        {
            if ((other.Planes & shared) == shared && other != a && other != b)
                return false;
        }

        return true;
    }

    internal sealed class Corner(double[] point)
    {
        public double[] Point => point;

        /// <summary>A bit for each plane that it lies on.</summary>
        public Vector256<ulong> Planes { get; set; }

        /// <summary>For the caller.</summary>
        public bool IsChecked { get; set; }
    }
}
