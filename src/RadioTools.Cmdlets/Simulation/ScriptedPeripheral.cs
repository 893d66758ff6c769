using System.Management.Automation.Host;

namespace RadioTools.Cmdlets;

/// <summary>
/// A user's script as a part of a node's handler. It gets a runspace of its own, since the user's is busy with the
/// request.
/// </summary>
internal sealed class ScriptedPeripheral(ScriptBlock script, PSHost host) : IDisposable
{
    private const int LimitMs = 5000;

    private readonly PowerShell _shell = PowerShell.Create();
    private readonly string _text = script.ToString();

    public ScriptResult Run(int command, byte[] data)
    {
        try
        {
            _shell.Commands.Clear();
            _shell.Streams.ClearStreams();

            // After an error, the shell's own buffer would lose the next output.
            using var output = new PSDataCollection<PSObject>();
            var running = _shell
                .AddScript(_text, useLocalScope: true)
                .AddArgument(command)
                .AddArgument(data)
                .BeginInvoke<PSObject, PSObject>(null, output);
            if (!running.AsyncWaitHandle.WaitOne(LimitMs))
            {
                _shell.Stop();
            }

            _shell.EndInvoke(running);
            return _shell.Streams.Error is [var first, ..]
                ? new(null, Describe(first))
                : new(Input.Unwrap(output.ReadAll()));
        }
        catch (PipelineStoppedException)
        {
            return new(null, $"It took more than {LimitMs} ms.");
        }
        catch (RuntimeException error)
        {
            var thrown = error.WasThrownFromThrowStatement ? Input.Base(error.ErrorRecord.TargetObject) : null;
            return new(null, Describe(error.ErrorRecord), thrown);
        }
        catch (RadioException error)
        {
            return new(null, error.Message);
        }
    }

    /// <summary>The request may come from another process, so there is no pipeline to write to.</summary>
    public void Warn(string text)
    {
        try
        {
            host.UI.WriteWarningLine(Printable.Escape(text));
        }
        catch (Exception error) when (error is RuntimeException or InvalidOperationException)
        {
            // The host has gone, or shows nothing. The device's state still has the error.
        }
    }

    public void Dispose() => _shell.Dispose();

    private static string Describe(ErrorRecord error) =>
        error.InvocationInfo is { ScriptLineNumber: > 0 and var line } ? $"{error} (line {line})" : error.ToString();
}
