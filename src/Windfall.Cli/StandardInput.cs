using System.Runtime.InteropServices;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli;

/// <summary>The pipe over which a driving program asks for a stop. Windows has no signal that one process could send to another.</summary>
internal static class StandardInput
{
    private const int InputHandle = -10;
    private const int BrokenPipe = 109;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>Waits until something is written to it, or it is closed, as it is when the driver dies.</summary>
    /// <returns>False if it cannot be watched.</returns>
    public static bool Await()
    {
        if (!OperatingSystem.IsWindows())
        {
            BestEffort.Run(() => Console.OpenStandardInput().ReadByte());
            return true;
        }

        // A read that waits would hold up every other use of the handle, such as that by a library which is being loaded.
        while (PeekNamedPipe(GetStdHandle(InputHandle), 0, 0, 0, out var waiting, 0) != 0)
        {
            if (waiting > 0)
                return true;
            Thread.Sleep(Pause);
        }

        return Marshal.GetLastPInvokeError() == BrokenPipe;
    }

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int which);

    [DllImport("kernel32", SetLastError = true)]
    private static extern int PeekNamedPipe(nint pipe, nint buffer, uint size, nint read, out uint waiting, nint leftInMessage);
}
