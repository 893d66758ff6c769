namespace RadioTools.Dpa;

/// <summary>Collects a value from many nodes at once, in as few rounds as the result buffer allows.</summary>
/// <param name="responseTimeMs">The FRC response time in force, where the caller has set it.</param>
internal sealed class DpaFrc(DpaClient client, int responseTimeMs = DpaJobLimits.LongestFrcResponseTimeMs)
{
    /// <summary>Of a result of two bits, the caller needs only the first, which never takes the extra result.</summary>
    public bool NeedsFirstBitOnly { get; init; }

    /// <summary>The caller is safe with a second bit of 0, and prefers that to one that may be wrong.</summary>
    public bool MayLoseSecondBit { get; init; }

    /// <summary>Another client's request may come between an FRC and its extra result, and overwrite that.</summary>
    private bool IsShared => client.Link.Transport.IsShared;

    /// <summary>A command and its user data. With no version, they are checked as far as any version allows.</summary>
    public static (DpaFrcCommand Command, byte[] UserData) Prepare(
        object command,
        byte[]? data,
        Arguments? arguments,
        int? version = null
    )
    {
        Arguments.RefuseBoth(data, arguments);
        if (Values.AsInteger(command) is not null && arguments is null)
        {
            data = Field.Bytes("Data", 2, 30).Allows(data?.Length ?? 2)
                ? data ?? [0, 0]
                : throw RadioException.Argument($"FRC user data is 2 to 30 bytes, and {data!.Length} were given.");
            return (DpaFrcCommands.Numbered(Values.ToInteger(command, "Command", 0, 255), data, version), data);
        }

        var row = DpaFrcCommands.All.Named(Values.Format(command), "an FRC command")[0];
        if (data is not null)
        {
            row.Request.Validate(data, row.Name);
        }

        return (row, data ?? row.Request.Encode(DpaDraft.ResolveEmbedded(arguments, version), row.Name));
    }

    /// <summary>Its user data is a request, which may hold a key.</summary>
    public static bool EmbedsRequest(string command) =>
        DpaFrcCommands
            .All.Where(row => row.HasKey(Names.Key(command)) || row.Number == Values.AsInteger(command))
            .Any(row => row.Request.ArgumentNames.Contains("Request"));

    public static Effect EffectOf(DpaFrcCommand command, byte[] userData) =>
        DpaFrcCommands.Embedded(command.Number, userData) is { } inner && DpaEffects.Of(inner) > command.Effect
            ? DpaEffects.Of(inner)
            : command.EffectWith(userData);

    /// <param name="nodes">Null takes every bonded node, or for a prebonding command whichever answer.</param>
    public IEnumerable<DpaFrcResult> Collect(
        Job job,
        object name,
        byte[]? data,
        Arguments? arguments,
        IReadOnlyList<int>? nodes
    )
    {
        var wanted = nodes?.Select(DpaAddress.CheckNode).Distinct().OrderBy(node => node).ToList();
        var coordinator = client.Device(job, DpaAddress.Coordinator);
        var (command, userData) = Prepare(name, data, arguments, coordinator.Version);
        CheckSupport(coordinator, command, userData);

        var bonded = client.Bonded(job);
        var size = Math.Max(bonded.Count, wanted?.Count ?? 0);
        var limitMs = DpaJobLimits.FrcMs(size, coordinator.RfMode != "STD", responseTimeMs);
        var shape = new DpaFrcRound(command, userData, null, [], coordinator.Version);
        if (command.IsForPrebonded && wanted is null)
        {
            return shape.Bits == 2
                ? Round(job, shape, null, limitMs)
                : throw RadioException.Argument(
                    $"{command.Name} needs -Node: the virtual addresses that PrebondedAlive gave."
                );
        }

        var all = wanted ?? bonded;
        var capacity = DpaFrcRound.CapacityOf(shape.Bits, coordinator.Version, hasExtraResult: !IsShared);
        var isForEveryone = wanted is null && all.All(node => node <= capacity);
        if (!isForEveryone && userData.Length > 25)
        {
            throw RadioException.Argument(
                $"An FRC to chosen nodes carries at most 25 bytes of user data, and {userData.Length} were given."
            );
        }

        return job.Sweep(
            [.. all.InGroupsOf(capacity)],
            group => $"FRC {command.Name}: nodes {group[0]} to {group[^1]}",
            group => Round(job, isForEveryone ? shape : shape with { Selected = group }, group, limitMs)
        );
    }

    public List<DpaFrcResult> Collect(Job job, string command, Arguments? arguments, IReadOnlyList<int>? nodes) =>
        [.. Collect(job with { Failures = null }, command, null, arguments, nodes)];

    public void CheckSupport(DpaEnumerationResponse coordinator, DpaFrcCommand command, byte[] userData)
    {
        var owner = $"DPA {coordinator.DpaVersion}, which the coordinator runs,";
        if (!command.Versions.IsIn(coordinator.Version))
        {
            client.Link.RefuseByVersion($"{owner} has no FRC command {command.Name}. Nothing was sent.");
        }

        if (userData.Length > DpaFrcRound.ShortUserData && DpaFeature.ShortFrcUserData.IsIn(coordinator.Version))
        {
            var message =
                $"{owner} passes on only {DpaFrcRound.ShortUserData} bytes of FRC user data, "
                + $"and {userData.Length} were given. Nothing was sent; split the request, or upgrade the coordinator.";
            client.Link.RefuseByVersion(message);
        }
    }

    private bool DoesWithoutExtraResult(DpaFrcCommand command) =>
        NeedsFirstBitOnly || (IsShared && (MayLoseSecondBit || command.Name is "Ping" or "PrebondedAlive"));

    private void WarnIfShared(Job job, DpaFrcRound round)
    {
        if (IsShared)
        {
            job.Warn(
                $"{client.Link.Settings.Name}: The end of FRC {round.Command.Name} takes a second request, and another "
                    + "client of the gateway may come in between. The second bit of nodes from 184 may then be wrong."
            );
        }
    }

    /// <summary>A round that changes something is never repeated.</summary>
    private List<DpaFrcResult> Round(Job job, DpaFrcRound shape, int[]? nodes, int limitMs)
    {
        var onlyReads = EffectOf(shape.Command, shape.UserData) == Effect.Reads;
        List<DpaFrcResult> Run()
        {
            // The check of the radio after an outage overwrites the extra result, so the round starts again as a whole.
            using var turn = client.Link.Begin(job);
            var name = $"FRC {shape.Command.Name}";
            return client.Link.Outages.Outlast(job, name, onlyReads, () => RunRound(job, shape, nodes, limitMs));
        }

        return client.Sharing.Settings is { } settings && onlyReads
            ? settings.Repeat(job, $"FRC {shape.Command.Name}", Run)
            : Run();
    }

    private List<DpaFrcResult> RunRound(Job job, DpaFrcRound shape, int[]? nodes, int limitMs)
    {
        var arguments = new Arguments { ["FrcCommand"] = shape.Command.Number, ["UserData"] = shape.UserData };
        if (shape.Selected is not null)
        {
            arguments["Nodes"] = shape.Selected;
        }

        // One turn, with nothing owed: any request in between would overwrite the rest of the result.
        using (client.Link.Begin(job))
        {
            DpaFence.Settle(client, job, DpaClient.Plain(DpaAddress.Coordinator, DpaPeripheral.FRC, 1));
            var command = shape.Selected is null ? "Send" : "SendSelective";
            var draft = DpaDraft.Create(DpaAddress.Coordinator, DpaPeripheral.FRC, command, arguments: arguments);
            var first = (DpaFrcResponse)client.Send(job, draft, jobMs: limitMs);
            if (first.FrcStatus > DpaAddress.LastNode)
            {
                var message =
                    $"FRC {shape.Command.Name} failed with status 0x{first.FrcStatus:X2}. "
                    + "Check that nodes are bonded and that FRC is enabled on the coordinator.";
                throw client.Link.Error(RadioErrorId.DeviceRejected, message, first);
            }

            var round = shape with { Buffer = first.FrcData };
            if (round.Bits == 2 && DoesWithoutExtraResult(round.Command))
            {
                round = round.Extended(new byte[DpaFrcRound.BufferSize - DpaFrcRound.FirstPart]);
            }
            else if (nodes is null || round.EndOf(nodes[^1]) > DpaFrcRound.FirstPart)
            {
                WarnIfShared(job, round);

                // No source says that the buffer outlasts its first reading, so this is not repeated.
                var once = job with { RetryCount = 0 };
                var extra = client.Ask<DpaFrcResponse>(once, DpaAddress.Coordinator, DpaPeripheral.FRC, "ExtraResult");
                round = round.Extended(extra.FrcData);
            }

            return [.. round.Results(nodes, client.Link.Port)];
        }
    }
}
