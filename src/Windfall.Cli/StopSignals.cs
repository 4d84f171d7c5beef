using System.Globalization;
using System.Runtime.InteropServices;
using Windfall.Cli.Display;
using Windfall.Sweeps.Clusters;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli;

/// <summary>
/// Ends the process within five seconds of Ctrl-C or SIGTERM. The command first gets a grace in which to stop by itself. After that the
/// process ends without it, which loses nothing, as a results folder is made to outlive a kill.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    public const string GraceVariable = "WINDFALL_GRACE_SECONDS";

    // With the tidying, this leaves a second for the system to take down a large process.
    private const double UsualGraceSeconds = 3;
    private const double LongestGraceSeconds = 86_400;

    private static readonly TimeSpan LongestTidying = TimeSpan.FromSeconds(1);

    // Never disposed: a signal may still arrive while the process exits.
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource overruled = new();
    private readonly Lock ending = new();
    private readonly Terminal terminal;
    private readonly PosixSignalRegistration[] registrations;

    public StopSignals(Terminal terminal)
    {
        this.terminal = terminal;
        registrations = [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(one => PosixSignalRegistration.Create(one, Stop))];
    }

    private static TimeSpan Grace => TimeSpan.FromSeconds(
        double.TryParse(Environment.GetEnvironmentVariable(GraceVariable), CultureInfo.InvariantCulture, out var seconds) && seconds >= 0
            ? Math.Min(seconds, LongestGraceSeconds)
            : UsualGraceSeconds);

    public int Run(Func<Terminal, CancellationToken, int> command)
    {
        var code = command(terminal with { Silenced = overruled.Token }, stop.Token);
        lock (ending)
        {
            // Returning would wait for the threads of work that the command has walked away from.
            if (stop.IsCancellationRequested)
                Environment.Exit(code);
        }

        return code;
    }

    /// <summary>Also stops when standard input says so.</summary>
    public void WatchInput()
    {
        void Watch()
        {
            if (StandardInput.Await())
                BeginToStop();
        }

        new Thread(Watch) { IsBackground = true }.Start();
    }

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private static string Advice(string folder) =>
        new SlurmFiles(folder).HasJob ? $" Jobs on Slurm may be left. To end them: {RunDisplay.Command("collect --cancel", folder)}"
        : File.Exists(new SweepNotes(folder).PlanPath)
            ? $" {folder} keeps its finished cases; --resume runs the rest. For their summary: {RunDisplay.Command("merge", folder)}"
        : "";

    // A second signal ends the process at once, and the next run tidies up.
    private void Stop(PosixSignalContext signal) => signal.Cancel = BeginToStop();

    /// <returns>False if it had begun already.</returns>
    private bool BeginToStop()
    {
        var isFirst = !stop.IsCancellationRequested;
        if (isFirst)
            new Thread(EndAfterGrace) { IsBackground = true }.Start();
        stop.Cancel();
        return isFirst;
    }

    private void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        lock (ending)
        {
            overruled.Cancel();

            // The disk or the terminal may be just what hangs.
            var tidying = new Thread(Tidy) { IsBackground = true };
            tidying.Start();
            tidying.Join(LongestTidying);
            Environment.Exit(ExitCode.Interrupted);
        }
    }

    private void Tidy()
    {
        var held = FolderLock.Held;
        terminal.BreakOffProgress();
        terminal.Tell($"Stopped without waiting for the step under way.{string.Concat(held.Select(one => Advice(one.Folder)))}");
        Array.ForEach(held, one => one.Abandon());
    }
}
