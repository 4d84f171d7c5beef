using System.CommandLine;
using Windfall.Cli.Commands;
using Windfall.Cli.Display;
using Windfall.Optimization;
using Windfall.Sweeps;
using Windfall.Sweeps.Clusters;

namespace Windfall.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>The whole tool, apart from the process: it parses a command line, runs it, and turns every fault into one message.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            var root = Help.Root(
                RunCommand.Create(terminal, cancellation),
                AuctionCommand.Create(terminal, cancellation),
                InvestCommand.Create(terminal, cancellation),
                AssessCommand.Create(terminal, cancellation),
                MergeCommand.Create(terminal, cancellation),
                CollectCommand.Create(terminal, cancellation),
                ExplainCommand.Create(terminal, cancellation),
                CheckCommand.Create(terminal, cancellation),
                ImportCommand.Create(terminal, cancellation),
                SchemaCommand.Create(terminal),
                NewCommand.Create(terminal, cancellation));

            // No response files: a case or a path may start with @.
            var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            Usage.Check(parsed);
            var code = parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            return args is [] ? ExitCode.BadInput : code;
        }
        catch (Exception error)
        {
            var (code, message) = Explain(error);
            terminal.Tell(message);
            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        InputException => (ExitCode.BadInput, $"error: {error.Message}"),
        SlurmException => (ExitCode.Failed, $"error: {error.Message}"),
        RunStoppedException => (ExitCode.Interrupted, $"Stopped. {error.Message}"),
        OperationCanceledException => (ExitCode.Interrupted, "Stopped. Nothing was written or changed."),
        IOException or UnauthorizedAccessException =>
            (ExitCode.Failed, $"error: {error.Message.TrimEnd('.')}. Check the path, its permissions and the free space on the disk."),
        SolverException => (ExitCode.Failed, $"error: {error.Message}"),
        OutOfMemoryException => (ExitCode.Failed, "error: out of memory. Try fewer --threads, or fewer snapshots."),
        _ => (ExitCode.Failed, $"error: {error.Message} ({error.GetType().Name}). This is a fault in Windfall: please report it."),
    };
}
