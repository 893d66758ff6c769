namespace RadioTools.Dpa;

/// <summary>
/// A killed program cannot put the FRC response time back, and the next one would take the long time for the user's.
/// So the user's value is kept in a file while rounds need another. The file is named after the coordinator.
/// </summary>
internal sealed class FrcTimeNote(DpaClient client, Job job, string? folder) : IDisposable
{
    private string? _path;
    private byte? _usual;

    /// <summary>Puts back what a killed run left, unless the value has been changed since.</summary>
    public void Recover()
    {
        if (folder is null || !Directory.Exists(folder) || Directory.GetFiles(folder, "*.frc").Length == 0)
        {
            return;
        }

        byte[] note = [];
        if (!Job.Succeeds(() => OnFile(path => note = File.ReadAllBytes(path))) || note is not [var usual, var ours])
        {
            return;
        }

        var found = Swap(usual);
        if (found != ours && found != usual)
        {
            Swap(found);
        }

        Remove();
    }

    public void Keep(int responseTimeMs)
    {
        if (_usual is not null)
        {
            return;
        }

        // The present value can be read only by changing it, so the first note assumes the default of 0.
        var ours = (byte)DpaTiming.FrcParametersFor(responseTimeMs, client.Version(job));
        Write(0, ours);
        _usual = Swap(ours);
        Write(_usual.Value, ours);
        Swap(_usual.Value);
    }

    public void Dispose()
    {
        if (_usual is not { } usual)
        {
            return;
        }

        _usual = null;
        client.Link.CleanUp(job.Quiet, "put the FRC response time back after an update", cleanup =>
        {
            var found = Retry.OnTimeout(() => client.Send(cleanup, Setting(usual))).Data;

            // What we took for the user's value was that of another client's job, which has since put back its own.
            if (client.Link.Transport.IsShared && found is [var shorter] && shorter < usual)
            {
                client.Link.TryPrecaution(() => Swap(shorter));
            }

            Remove();
        });
    }

    private static DpaDraft Setting(byte parameters) =>
        DpaDraft.Create(DpaAddress.Coordinator, DpaPeripheral.FRC, "SetParams", [parameters]);

    /// <summary>Sets the parameters and gives the old ones (from DPA 2.26). Ctrl+C must not lose that reply.</summary>
    private byte Swap(byte parameters)
    {
        var tries = 0;
        var old = Retry.OnTimeout(() =>
        {
            tries++;
            return client.Send(job.Unstoppable, Setting(parameters)).Data.FirstOrDefault();
        });

        // After a lost reply, the repeat only finds our own value.
        return tries > 1 && old == parameters ? (byte)0 : old;
    }

    private void Write(byte usual, byte ours) =>
        OnFile(path =>
        {
            Directory.CreateDirectory(folder!);
            File.WriteAllBytes(path, [usual, ours]);
        });

    /// <summary>The folder goes too, unless it holds something else.</summary>
    private void Remove() =>
        OnFile(path =>
        {
            File.Delete(path);
            Directory.Delete(folder!, recursive: false);
        });

    private void OnFile(Action<string> work)
    {
        if (folder is null)
        {
            return;
        }

        _path ??= Path.Combine(folder, $"{client.ReadOs(job, DpaAddress.Coordinator).ModuleId}.frc");
        try
        {
            work(_path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The note only serves a run that is killed, so a read-only home must not stop the update.
        }
    }
}
