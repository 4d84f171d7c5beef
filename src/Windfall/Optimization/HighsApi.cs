using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>The part of the HiGHS C API that is used, as declared in highs_c_api.h.</summary>
internal static partial class HighsApi
{
    public const int StatusError = -1;
    public const int ModelOptimal = 7;
    public const int ModelInfeasible = 8;
    public const int ModelUnboundedOrInfeasible = 9;
    public const int CallbackSimplexInterrupt = 1;

    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(
        typeof(HighsApi).Assembly,
        (name, assembly, path) => name == Library ? HighsLibrary.Load(assembly, path) : 0);

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setIntOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setStringOptionValue(nint highs, string option, string value);

    [LibraryImport(Library)]
    public static partial int Highs_addCols(
        nint highs, int count, ReadOnlySpan<double> cost, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        int entryCount, ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values);

    [LibraryImport(Library)]
    public static partial int Highs_addRows(
        nint highs, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        int entryCount, ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    [LibraryImport(Library)]
    public static partial int Highs_deleteRowsByRange(nint highs, int from, int to);

    [LibraryImport(Library)]
    public static partial int Highs_deleteColsByMask(nint highs, Span<int> mask);

    [LibraryImport(Library)]
    public static partial int Highs_changeCoeff(nint highs, int row, int column, double value);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsCostByRange(nint highs, int from, int to, ReadOnlySpan<double> cost);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsBoundsByRange(
        nint highs, int from, int to, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library)]
    public static partial int Highs_changeRowsBoundsByRange(
        nint highs, int from, int to, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    /// <param name="callback">Its fourth argument starts with a flag that ends the solve, and its fifth is the user's data.</param>
    [LibraryImport(Library)]
    public static unsafe partial int Highs_setCallback(
        nint highs, delegate* unmanaged[Cdecl]<int, nint, nint, int*, nint, void> callback, nint userData);

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(nint highs, int type);

    [LibraryImport(Library)]
    public static partial int Highs_getBasis(nint highs, Span<int> columnStatus, Span<int> rowStatus);

    [LibraryImport(Library)]
    public static partial int Highs_setBasis(nint highs, ReadOnlySpan<int> columnStatus, ReadOnlySpan<int> rowStatus);

    [LibraryImport(Library)]
    public static partial int Highs_run(nint highs);

    /// <param name="ray">Empty to ask only whether one is known.</param>
    [LibraryImport(Library)]
    public static partial int Highs_getDualRay(nint highs, out int isKnown, Span<double> ray);

    [LibraryImport(Library)]
    public static partial int Highs_clearSolver(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_clearModel(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(
        nint highs, Span<double> columnValues, Span<double> columnDuals, Span<double> rowValues, Span<double> rowDuals);
}
