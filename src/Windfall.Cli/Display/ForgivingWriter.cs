using System.Text;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Display;

/// <summary>Drops what cannot be written. A log that is closed or full must not cost a run, and there is nowhere left to say so.</summary>
internal sealed class ForgivingWriter(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => BestEffort.Run(() => inner.Write(value));

    public override void Write(char[] buffer, int index, int count) => BestEffort.Run(() => inner.Write(buffer, index, count));

    public override void Write(string? value) => BestEffort.Run(() => inner.Write(value));

    public override void WriteLine(string? value) => BestEffort.Run(() => inner.WriteLine(value));

    public override void Flush() => BestEffort.Run(inner.Flush);
}
