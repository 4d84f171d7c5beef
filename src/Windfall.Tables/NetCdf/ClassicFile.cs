using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Windfall.Tables.NetCdf;

/// <summary>netCDF-3, which xarray writes where only SciPy is installed. The layout is that of Unidata's format specification.</summary>
internal sealed class ClassicFile
{
    private const int Byte = 1, Character = 2, Short = 3, Int = 4, Float = 5, Double = 6;

    private readonly byte[] bytes;
    private int at = 4;

    private ClassicFile(byte[] bytes) => this.bytes = bytes;

    public static Dataset Open(byte[] bytes) => bytes[3] is 1 or 2
        ? new ClassicFile(bytes).ReadHeader()
        : throw new NotSupportedException("It is of the kind CDF-5, which 'nccopy -k nc4' converts.");

    private static int SizeOf(int type) => type switch
    {
        Byte or Character => 1,
        Short => 2,
        Int or Float => 4,
        Double => 8,
        _ => throw new InvalidDataException("It has values of an unknown type."),
    };

    private static long Padded(long length) => (length + 3) & ~3L;

    private static double[] Numbers(ReadOnlySpan<byte> data, int type)
    {
        var size = SizeOf(type);
        var numbers = new double[data.Length / size];
        for (var i = 0; i < numbers.Length; i++)
        {
            var value = data[(i * size)..];
            numbers[i] = type switch
            {
                Byte => (sbyte)value[0],
                Short => BinaryPrimitives.ReadInt16BigEndian(value),
                Int => BinaryPrimitives.ReadInt32BigEndian(value),
                Float => BinaryPrimitives.ReadSingleBigEndian(value),
                _ => BinaryPrimitives.ReadDoubleBigEndian(value),
            };
        }

        return numbers;
    }

    private Dataset ReadHeader()
    {
        var records = Count();
        var dimensions = List(() => (Name: Name(), Length: (long)Count()));
        var attributes = Attributes();
        var entries = List(() =>
        {
            var name = Name();
            long[] shape = [.. Enumerable.Range(0, Count()).Select(_ => dimensions[Count()].Length)];
            var (own, type) = (Attributes(), Count());
            // The stated size follows from the shape.
            Take(4);
            return new Entry(name, shape, own, type, bytes[3] == 1 ? Count() : BinaryPrimitives.ReadInt64BigEndian(Take(8)));
        });

        // Variables that can grow are stored in turns, a record of each.
        var growing = entries.FindAll(entry => entry.Grows);
        var stride = growing is [var only] ? only.Bytes : growing.Sum(entry => Padded(entry.Bytes));
        return new(entries.ConvertAll(entry => ToVariable(entry, records, stride)), attributes.GetValueOrDefault);
    }

    private Variable ToVariable(Entry entry, int records, long stride)
    {
        long[] shape = entry.Grows ? [records, .. entry.Shape[1..]] : entry.Shape;
        shape = entry.Type == Character && shape.Length > 1 ? shape[..^1] : shape;
        return new(entry.Name, shape, entry.Attributes.GetValueOrDefault, () =>
        {
            using var data = new MemoryStream();
            for (var record = 0; record < (entry.Grows ? records : 1); record++)
                data.Write(bytes.AsSpan(checked((int)(entry.Start + record * stride)), checked((int)entry.Bytes)));
            var all = data.GetBuffer().AsSpan(0, (int)data.Length);
            return entry.Type == Character ? Variable.Texts(all, shape.Aggregate(1L, (a, b) => a * b)) : Numbers(all, entry.Type);
        });
    }

    private Dictionary<string, string> Attributes() => List(() =>
    {
        var (name, type) = (Name(), Count());
        var data = Take(checked(Count() * SizeOf(type)));
        return (name, type == Character
            ? Encoding.UTF8.GetString(data.TrimEnd((byte)0))
            : string.Join(' ', Numbers(data, type).DefaultIfEmpty(double.NaN).Select(one => one.ToString(CultureInfo.InvariantCulture))));
    }).ToDictionary();

    // A tag, a count, and the items.
    private List<T> List<T>(Func<T> item)
    {
        Take(4);
        List<T> items = [];
        for (var left = Count(); left > 0; left--)
            items.Add(item());
        return items;
    }

    private string Name() => Encoding.UTF8.GetString(Take(Count()));

    private int Count() => BinaryPrimitives.ReadInt32BigEndian(Take(4)) is >= 0 and var count && count <= bytes.Length
        ? count
        : throw new InvalidDataException("It is cut short.");

    private ReadOnlySpan<byte> Take(int length)
    {
        var taken = bytes.AsSpan(at, length);
        at += (int)Padded(length);
        return taken;
    }

    private sealed record Entry(string Name, long[] Shape, Dictionary<string, string> Attributes, int Type, long Start)
    {
        public bool Grows => Shape is [0, ..];

        /// <summary>Of all values, or of one record if it grows.</summary>
        public long Bytes => Shape.Skip(Grows ? 1 : 0).Aggregate((long)SizeOf(Type), (a, b) => checked(a * b));
    }
}
