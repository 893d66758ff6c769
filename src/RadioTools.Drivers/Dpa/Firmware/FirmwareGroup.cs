namespace RadioTools.Dpa;

/// <summary>
/// Asks many devices the same: by FRC where the planner finds that quicker, and one by one for the rest. Requests go
/// by number, since a device with a missing handler refuses to tell its version. A device that fails drops out.
/// </summary>
internal sealed class FirmwareGroup(DpaClient client, Job job)
{
    private const int RoundsOfRepeatedReads = 2;
    private const int TriesOfOtherRequests = 8;

    private readonly DpaPlanner _planner = new(client, job) { KeepsResponseTime = true };
    private readonly Dictionary<(int Node, DpaPeripheral Peripheral, int Command), byte[]> _answers = [];
    private DpaPoll? _poll;

    /// <summary>Runs before rounds that need a longer FRC response time, with that time.</summary>
    public Action<int>? BeforeSlowRounds { get; set; }

    private DpaPoll Poll => _poll ??= new(_planner);

    /// <summary>After a restart, the devices may answer differently.</summary>
    public void Forget(bool versionsToo)
    {
        _answers.Clear();
        _poll = versionsToo ? null : _poll;
    }

    /// <summary>Whether FRC is quicker than unicast for one byte of any of these devices.</summary>
    public bool IsWorthPolling(List<FirmwareDevice> devices) =>
        ByFrc(devices, new DpaWork(DpaTrip.OsRead).Plus(1)).Count > 0;

    /// <summary>Reads some bytes of the response to a request. The question's own offset is not used.</summary>
    /// <param name="failed">Takes a device's failure. By default that ends the update for it.</param>
    /// <returns>For each device that answered, the bytes at those offsets.</returns>
    public Dictionary<FirmwareDevice, byte[]> Read(
        IEnumerable<FirmwareDevice> devices,
        DpaQuestion question,
        int[] offsets,
        Action<FirmwareDevice, RadioException>? failed = null
    )
    {
        var asked = devices.Where(device => device.IsOpen).ToList();
        var unanswered = asked.FindAll(device => !_answers.ContainsKey(Key(device, question)));
        var polled = ReadByFrc(unanswered, question, offsets);
        var values = new Dictionary<FirmwareDevice, byte[]>();
        void ReadOne(FirmwareDevice device) =>
            values[device] = polled.TryGetValue(device.Node, out var bytes) ? bytes : Pick(device, question, offsets);

        Each(asked, ReadOne, failed);
        return values;
    }

    public void ReadVersions(IEnumerable<FirmwareDevice> devices)
    {
        var asked = devices.Where(device => device.IsOpen).ToList();
        var enumeration = DpaQuestion.OfEnumeration(0);
        var known = asked.Where(device => Poll.VersionOf(device.Node) is not null).Select(device => device.Node);
        var byFrc = ByFrc(asked, new DpaWork(DpaTrip.Enumeration).Plus(DpaPoll.ReadPasses));
        var polled = Poll.Versions([.. byFrc.Union(known)]);
        Each(asked, device =>
        {
            if (!polled.TryGetValue(device.Node, out var version))
            {
                var digits = Pick(device, enumeration, [0, 1]);
                version = DpaVersions.FromBcd(digits[0], digits[1]);
            }

            device.Version = version;
        });
    }

    /// <summary>
    /// The HWPIDs that a few rounds of two bits tell, for the devices that have not described themselves.
    /// </summary>
    public Dictionary<int, int> SortByProduct(List<FirmwareDevice> devices)
    {
        var unasked = devices.Where(device => !_answers.ContainsKey(Key(device, FirmwareRequests.Enumeration)));
        return new DpaProductScan(Poll).ByAcknowledgement([.. unasked.Select(device => device.Node)]);
    }

    /// <summary>The devices that one round of two bits shows to have 2.97 V or more.</summary>
    public List<FirmwareDevice> WithSoundSupply(List<FirmwareDevice> devices)
    {
        const int lowestSoundGrade = 2;
        var able = devices.FindAll(device =>
            device.Has(DpaFeature.SupplyVoltageFrc) && !_answers.ContainsKey(Key(device, FirmwareRequests.OsRead))
        );
        var nodes = ByFrc(able, new DpaWork(DpaTrip.OsRead).Plus(1, bits: 2));
        if (nodes.Count == 0 || !DpaFeature.SupplyVoltageFrc.IsIn(client.Version(job)))
        {
            return [];
        }

        nodes.RemoveAll(node => client.Link.Transport.IsShared && node >= DpaProductScan.FirstInExtraResult);
        var grades = _planner.Collect("SupplyVoltage", [0, 0], nodes);
        return able.FindAll(device => grades.TryGetValue(device.Node, out var grade) && grade >= lowestSoundGrade);
    }

    /// <summary>Sends a request of the OS peripheral by acknowledged broadcast, to those for which that pays.</summary>
    /// <returns>The devices that said they took it.</returns>
    public List<FirmwareDevice> Broadcast(List<FirmwareDevice> devices, int command, byte[] data)
    {
        var nodes = ByFrc(devices, new DpaWork(DpaTrip.Short).Plus(1, bits: 2));
        var request = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.OS, command, data).Resolve(null);
        var took = nodes.Count == 0 ? [] : _planner.Send(request, nodes);
        return devices.FindAll(device => took.Contains(device.Node));
    }

    /// <summary>For a request that does no harm when it runs twice.</summary>
    public DpaMessage Ask(FirmwareDevice device, DpaPeripheral peripheral, int command, byte[] data)
    {
        var draft = DpaDraft.Create(device.Node, peripheral, command, data);
        var tries = DpaEffects.IsSafeToRepeat(draft.Resolve(null)) ? RoundsOfRepeatedReads : TriesOfOtherRequests;
        RadioException? first = null;
        for (var attempt = 0; attempt < tries; attempt++)
        {
            try
            {
                return client.Send(job, draft);
            }
            catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
            {
                // A later error may only say that the first request is still unanswered.
                first ??= error;
            }
            catch (RadioException error) when (DpaModule.IsSeriesG(device.Module?.Family))
            {
                throw DpaRemedies.WithSleepDefect(error, device.Version);
            }
        }

        throw first!;
    }

    public void Each(
        IEnumerable<FirmwareDevice> devices,
        Action<FirmwareDevice> work,
        Action<FirmwareDevice, RadioException>? failed = null
    )
    {
        foreach (var device in devices.Where(device => device.IsOpen).ToList())
        {
            job.Token.ThrowIfCancellationRequested();
            if (Job.DeviceFailureOf(() => work(device)) is { } error)
            {
                (failed ?? Fail)(device, error);
            }
        }
    }

    private static void Fail(FirmwareDevice device, RadioException error) => device.Fail(error);

    private static (int, DpaPeripheral, int) Key(FirmwareDevice device, DpaQuestion question) =>
        (device.Node, question.Peripheral, question.Command);

    private List<int> ByFrc(List<FirmwareDevice> devices, DpaWork work) =>
        devices.Count < 2 ? [] : _planner.Plan(devices.Select(device => device.Node), work).ByFrc;

    private Dictionary<int, byte[]> ReadByFrc(List<FirmwareDevice> devices, DpaQuestion question, int[] offsets)
    {
        var responseTimeMs = question.ResponseTimeMs ?? DpaPlanner.ShortestResponseTimeMs;
        var work = new DpaWork(DpaTrip.OsRead) { ResponseTimeMs = responseTimeMs };
        var values = ByFrc(devices, work.Plus(offsets.Length)).ToDictionary(node => node, _ => new List<byte>());
        if (values.Count > 0 && responseTimeMs > DpaPlanner.ShortestResponseTimeMs)
        {
            BeforeSlowRounds?.Invoke(responseTimeMs);
        }

        foreach (var offset in offsets.TakeWhile(_ => values.Count > 0))
        {
            var bytes = Poll.Read(question with { Offset = offset, IsLikelyUniform = true }, [.. values.Keys]);
            values = bytes.ToDictionary(pair => pair.Key, List<byte> (pair) => [.. values[pair.Key], pair.Value]);
        }

        return values.ToDictionary(pair => pair.Key, pair => pair.Value.ToArray());
    }

    /// <summary>A device's description of itself is kept, since several checks take bytes from it.</summary>
    private byte[] Pick(FirmwareDevice device, DpaQuestion question, int[] offsets)
    {
        if (!_answers.TryGetValue(Key(device, question), out var data))
        {
            data = Ask(device, question.Peripheral, question.Command, question.Data).Data;
        }

        if (offsets.Max() >= data.Length)
        {
            var cause =
                $"The {question.Peripheral} peripheral of {device.Name} answered with only {data.Length} bytes.";
            throw client.Link.Error(RadioErrorId.InvalidReply, $"{cause} Look at them with -Verbose.");
        }

        if (question.Data.Length == 0)
        {
            _answers[Key(device, question)] = data;
        }

        return Array.ConvertAll(offsets, offset => data[offset]);
    }
}
