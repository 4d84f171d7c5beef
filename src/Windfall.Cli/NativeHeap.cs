using System.Runtime.InteropServices;

namespace Windfall.Cli;

/// <summary>HiGHS frees and takes its work arrays at every solve. Left to itself, glibc gives their pages back each time.</summary>
internal static class NativeHeap
{
    private const int TrimThreshold = -1;
    private const int MapThreshold = -3;

    public static void Keep()
    {
        // Other C libraries have no such function, and then nothing is lost but speed.
        if (!OperatingSystem.IsLinux() || !NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out var address))
            return;
        var set = Marshal.GetDelegateForFunctionPointer<Option>(address);
        set(MapThreshold, 16 << 20);
        set(TrimThreshold, 64 << 20);
    }

    private delegate int Option(int name, int value);
}
