using System.Globalization;
using System.Numerics;
using PureHDF;
using PureHDF.VOL.Native;

namespace Windfall.Tables.NetCdf;

/// <summary>netCDF-4, which is HDF5. For one thread at a time.</summary>
internal static class HdfFile
{
    private interface IValues
    {
        T[] Read<T>();
    }

    public static Dataset Open(byte[] bytes)
    {
        // It holds only memory, so it needs no closing.
        var file = H5File.Open(new MemoryStream(bytes, writable: false));
        return new([.. file.Children().OfType<NativeDataset>().Select(ToVariable)], name => Attribute(file, name));
    }

    private static Variable ToVariable(NativeDataset data)
    {
        var shape = Array.ConvertAll(data.Space.Dimensions, length => checked((long)length));
        var isCharacters = data.Type is { Class: H5DataTypeClass.String, Size: 1 } && shape.Length == 2;
        return new(data.Name, isCharacters ? shape[..1] : shape, name => Attribute(data, name), () =>
            shape.Contains(0) ? new double[shape[0] * (isCharacters ? 1 : 0)]
            : isCharacters ? Variable.Texts(data.Read<byte[]>(), shape[0])
            : Read(data.Type, new DatasetValues(data)));
    }

    private static string? Attribute(IH5Object owner, string name)
    {
        if (!owner.AttributeExists(name) || owner.Attribute(name) is not { Space.Type: not H5DataspaceType.Null } attribute)
            return null;
        var values = Read(attribute.Type, new AttributeValues(attribute)).Cast<object>();
        return string.Join(' ', values.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)));
    }

    private static Array Read(IH5DataType type, IValues values) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.String or H5DataTypeClass.VariableLength, _) => Array.ConvertAll(values.Read<string?>(), text => text ?? ""),
        (H5DataTypeClass.FloatingPoint, 8) => values.Read<double>(),
        (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(values),
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? Widen<long>(values) : Widen<ulong>(values),
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? Widen<int>(values) : Widen<uint>(values),
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? Widen<short>(values) : Widen<ushort>(values),
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? Widen<sbyte>(values) : Widen<byte>(values),
        _ => throw new NotSupportedException($"It has values of the type {type.Class}."),
    };

    private static double[] Widen<T>(IValues values)
        where T : INumberBase<T> => Array.ConvertAll(values.Read<T>(), double.CreateChecked);

    private sealed class DatasetValues(NativeDataset data) : IValues
    {
        // The usual cache is smaller than one chunk of a real series, which would then be unpacked again for each row.
        public T[] Read<T>() => data.Read<T[]>(new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(1 << 16, Limits.FileBytes)));
    }

    private sealed class AttributeValues(IH5Attribute attribute) : IValues
    {
        public T[] Read<T>() => attribute.Read<T[]>();
    }
}
