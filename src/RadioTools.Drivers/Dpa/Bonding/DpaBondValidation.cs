namespace RadioTools.Dpa;

/// <summary>Tells the whole network which module owns an address. Any other node at it drops its bond.</summary>
internal static class DpaBondValidation
{
    /// <summary>A module id that no module has.</summary>
    public const string Nobody = "00000000";

    /// <summary>How many pairs of address and module id fit into a request.</summary>
    public const int PerRequest = 11;

    private const int BitmapSize = 30;

    public static Arguments Pair(int address, string moduleId) =>
        new() { ["Address"] = address, ["ModuleId"] = moduleId };

    public static void Announce(DpaClient client, Job job, List<Arguments> pairs)
    {
        foreach (var group in pairs.InGroupsOf(PerRequest))
        {
            var arguments = new Arguments { ["Nodes"] = group };
            Retry.OnTimeout(() =>
                client.Ask(job, DpaAddress.Broadcast, DpaPeripheral.Node, "ValidateBonds", arguments)
            );
        }
    }

    /// <summary>Unbonds whoever is at these addresses, in one broadcast however many they are.</summary>
    public static void Clear(DpaClient client, Job job, List<int> addresses)
    {
        var unbond = DpaBonding.UnbondAndRestart(DpaAddress.Broadcast).Resolve(null);
        byte[] data = [.. addresses.ToBitmap(BitmapSize), .. unbond.Data];
        var draft = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.OS, "SelectiveBatch", data);
        Retry.OnTimeout(() => client.Send(job, draft));
    }

    /// <summary>Unbonds whoever is at these addresses. Nobody confirms a broadcast, so it goes out twice.</summary>
    public static void Vacate(DpaClient client, Job job, List<int> addresses)
    {
        if (addresses.Count == 0)
        {
            return;
        }

        var pairs = addresses.ConvertAll(address => Pair(address, Nobody));
        Announce(client, job, pairs);
        Announce(client, job, pairs);
        client.Mesh.Restarting(DpaAddress.Broadcast);
    }
}
