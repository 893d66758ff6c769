namespace RadioTools.Dpa;

/// <summary>The modules that a broken-off bonding has left at the temporary address.</summary>
internal sealed class DpaPrebondedCleanup(DpaClient client, Job job)
{
    private const int Looks = 3;

    private readonly DpaPrebonding _prebonding = new(client, new(client));

    private readonly Job _rounds = job with { TimeoutMs = null };

    private bool HasListing => DpaFeature.SmartConnect.IsIn(client.Version(job));

    public List<string> Find()
    {
        try
        {
            return HasListing ? List() : AskTemporaryAddress();
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.DeviceRejected)
        {
            job.Fail(error.Adding("So prebonded nodes were not looked for."));
            return [];
        }
    }

    /// <returns>The module ids of those that are still there.</returns>
    public List<string> Release()
    {
        if (HasListing)
        {
            DpaBondValidation.Vacate(client, job, [DpaAddress.Temporary]);
            return List();
        }

        Job.IsAnswered(() => client.Send(job, DpaBonding.UnbondAndRestart(DpaAddress.Temporary)));
        client.Mesh.Restarting(DpaAddress.Broadcast);
        return AskTemporaryAddress();
    }

    /// <summary>The FRC gives an id plus 1, so one wrong bit in an empty slot reads as a power of two less 1.</summary>
    private static bool IsNoise(string moduleId)
    {
        var id = DpaFields.ModuleIdBytes(moduleId).LittleEndian(0, 4);
        return (id & (id + 1)) == 0;
    }

    /// <summary>A module counts once it has been listed twice, since wrong FRC bits can make one up.</summary>
    private List<string> List()
    {
        var sightings = _prebonding.List(_rounds);
        for (var look = 1; look < Looks; look++)
        {
            sightings.AddRange(_prebonding.List(_rounds));
        }

        sightings.RemoveAll(IsNoise);
        var repeated = sightings.GroupBy(id => id).Where(same => same.Count() > 1).Select(same => same.Key);
        return [.. repeated.OrderBy(id => id, StringComparer.Ordinal)];
    }

    /// <summary>A unicast to the temporary address, which hears one of its modules at most.</summary>
    private List<string> AskTemporaryAddress()
    {
        DpaMessage? answer = null;
        Job.IsAnswered(() => answer = client.Ask(job, DpaAddress.Temporary, DpaPeripheral.OS, "Read"));
        if (answer is DpaConfirmation { ResponseHops: 0 })
        {
            job.Warn("Prebonded nodes cannot answer until a node has a route. Run this again after a discovery.");
        }

        return answer is DpaOsReadResponse os ? [os.ModuleId] : [];
    }
}
