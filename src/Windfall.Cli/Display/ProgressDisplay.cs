using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Rendering;
using Windfall.Sweeps;

namespace Windfall.Cli.Display;

/// <summary>Shows a run's progress on standard error: a bar on a terminal, and plain lines in a log.</summary>
internal static class ProgressDisplay
{
    private const int NameWidth = 24;
    private const int MostCaseLines = 100;

    private static readonly TimeSpan LinePause = TimeSpan.FromSeconds(5);

    public static T Show<T>(Terminal terminal, Func<Action<RunProgress>, T> work) =>
        terminal.Messages is { } messages ? messages.WithProgress(work)
        : terminal.ErrorWidth is null ? ShowLines(terminal, work)
        : ShowBar(terminal, work);

    /// <summary>Empty until enough is done to judge by.</summary>
    internal static string TimeLeft(TimeSpan elapsed, double share)
    {
        if (share <= 0 || elapsed.TotalSeconds < 0.5)
            return "";
        var seconds = (long)Math.Ceiling(elapsed.TotalSeconds * (1 - share) / share);
        return seconds switch
        {
            < 100 => $"{seconds} s left",
            < 3600 => $"{seconds / 60} min {seconds % 60} s left",
            _ => $"{seconds / 3600} h {seconds / 60 % 60} min left",
        };
    }

    private static T ShowLines<T>(Terminal terminal, Func<Action<RunProgress>, T> work)
    {
        var clock = new Stopwatch();
        var (lastCase, lastLine) = (-1, TimeSpan.Zero);
        return work(progress =>
        {
            clock.Start();
            var isNews = progress.IsNews || (progress.CaseNumber != lastCase && (progress.CaseCount <= MostCaseLines || lastCase < 0));
            if (!isNews && clock.Elapsed - lastLine < LinePause)
                return;
            (lastCase, lastLine) = (progress.CaseNumber, clock.Elapsed);
            var line = $"{progress.Share * 100,3:F0}%  " + (progress.Case == ""
                ? $"{lastCase} of {Words.Count(progress.CaseCount, "case")}"
                : $"case {lastCase} of {progress.CaseCount}, {Terminal.Name(progress.Case)}");
            terminal.Tell($"{line}  {TimeLeft(lastLine, progress.Share)}  {progress.Status}".TrimEnd());
        });
    }

    private static T ShowBar<T>(Terminal terminal, Func<Action<RunProgress>, T> work)
    {
        var clock = new Stopwatch();
        var display = new Progress(terminal.RichError()) { AutoClear = true }.Columns(
            new TaskDescriptionColumn(),
            new ProgressBarColumn { Width = Math.Clamp(terminal.ErrorWidth!.Value - NameWidth - 32, 5, 40) },
            new PercentageColumn(),
            new TimeLeftColumn(clock));
        var status = "";
        display.RenderHook = (bar, _) => status == "" ? bar : new Rows(bar, new Text(status));
        return display.Start(context =>
        {
            var task = context.AddTask("Checking", maxValue: 1);
            return work(progress =>
            {
                clock.Start();
                var name = Terminal.Name(progress.Case);
                name = name.Length > NameWidth ? name[..(NameWidth - 3)] + "..." : name;
                task.Description = Markup.Escape($"{progress.CaseNumber}/{progress.CaseCount} {name}");
                (task.Value, status) = (progress.Share, progress.Status);
            });
        });
    }

    private sealed class TimeLeftColumn(Stopwatch clock) : ProgressColumn
    {
        protected override bool NoWrap => true;

        public override IRenderable Render(
            RenderOptions options, ProgressTask task, TimeSpan deltaTime) => new Text(TimeLeft(clock.Elapsed, task.Value));
    }
}
