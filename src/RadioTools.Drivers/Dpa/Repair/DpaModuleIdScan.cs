namespace RadioTools.Dpa;

/// <summary>
/// Finds out which modules are at which addresses. A unicast hears one module for certain. An FRC hears all of them
/// at once, so that a second module shows as bits which the first does not have.
/// </summary>
internal sealed class DpaModuleIdScan(DpaClient client, Job job)
{
    /// <summary>Up to here, a unicast to every node takes minutes at most, and is worth its certainty.</summary>
    private const int SmallNetwork = 60;

    private const int FurtherLooks = 3;

    private bool _hasFrc = true;
    private List<int>? _takePlusOne;

    public void Take(List<DpaAddressReadings> addresses)
    {
        job.Report($"Reading the module ids of {addresses.Count} node(s)");
        AskTogether(addresses);
        AskEach(addresses.Count <= SmallNetwork ? addresses : addresses.FindAll(address => !address.IsAsStored));
        for (var look = 0; look < FurtherLooks; look++)
        {
            var doubtful = addresses.FindAll(address => !address.IsAsStored && IsOccupied(address));
            AskTogether(doubtful);
            AskEach(doubtful.FindAll(address => address.Answers.Count > 0));
        }
    }

    private static bool IsOccupied(DpaAddressReadings address) => address.HasFrcReadings || address.Answers.Count > 0;

    private void AskEach(List<DpaAddressReadings> addresses)
    {
        for (var i = 0; i < addresses.Count; i++)
        {
            var address = addresses[i];
            job.Report($"Asking node {address.Node} for its module id", i, addresses.Count);
            Job.Succeeds(() => address.Answers.Add(client.ReadOs(job, address.Node).ModuleId));
        }
    }

    /// <summary>An id is read as it is and plus 1, since the bits of one id can hide within another's.</summary>
    private void AskTogether(List<DpaAddressReadings> addresses)
    {
        var unheard = addresses;
        if (DpaFeature.MemoryRead4BFrc.IsIn(client.Version(job)))
        {
            var planner = new DpaPlanner(client, job) { KeepsResponseTime = true };
            _takePlusOne ??= new DpaPlusOneGuard(planner).WithoutDefect(addresses.ConvertAll(address => address.Node));
            var safe = addresses.FindAll(address => _takePlusOne.Contains(address.Node));
            var first = Read(safe, "MemoryRead4B", uint.MaxValue, isPlusOne: true);
            var second = Read(addresses, "MemoryRead4B", uint.MaxValue, isPlusOne: false);
            unheard = [.. addresses.Except(first).Except(second)];
        }

        // Older versions give one byte at a time, and the lowest tells most modules apart.
        // It is not read plus 1, which has some of them run their last broadcast again.
        Read(unheard, "MemoryRead", byte.MaxValue, isPlusOne: false);

        // An older module can also share an address with one that gave its whole id.
        List<DpaAddressReadings> heard = [.. addresses.Except(unheard)];
        client.Link.TryPrecaution(() => Read(heard, "MemoryRead", byte.MaxValue, isPlusOne: false));
    }

    /// <returns>The addresses from which something came.</returns>
    private List<DpaAddressReadings> Read(List<DpaAddressReadings> addresses, string command, long mask, bool isPlusOne)
    {
        var arguments = new Arguments { ["Request"] = DpaClient.Plain(0, DpaPeripheral.OS, 0) };
        if (mask > byte.MaxValue)
        {
            arguments["AddOne"] = isPlusOne;
        }

        var byNode = addresses.ToDictionary(address => address.Node);
        var answers = Collect(command, arguments, [.. byNode.Keys]).FindAll(answer => answer.Responded);
        answers.ForEach(answer => byNode[answer.Node].NoteFrc(answer.Raw, mask, isPlusOne));
        return answers.ConvertAll(answer => byNode[answer.Node]);
    }

    private List<DpaFrcResult> Collect(string command, Arguments arguments, List<int> nodes)
    {
        if (nodes.Count == 0 || !_hasFrc)
        {
            return [];
        }

        try
        {
            return Retry.OnTimeout(() =>
                new DpaFrc(client).Collect(job with { TimeoutMs = null }, command, arguments, nodes)
            );
        }
        catch (RadioException error) when (error.ErrorId is RadioErrorId.DeviceRejected or RadioErrorId.Unsupported)
        {
            _hasFrc = false;
            job.Warn($"{error.Message} Without FRC, two nodes at one address may go unseen.");
            return [];
        }
    }
}
