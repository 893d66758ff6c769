using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Stands for the end of the process: nothing more reaches a radio or the journal.</summary>
internal sealed class KilledException : Exception;

/// <summary>
/// Ports named slot://0, slot://1 and so on, into which simulated units are plugged, and runs on them that can be
/// killed at any frame. All is on virtual clocks.
/// </summary>
internal sealed class SiteBench : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly List<RadioSimulator> _units = [];
    private int _framesLeft = int.MaxValue;

    public SiteBench() => Opener = new(Catalog.Families, [new SlotScheme(this)], _ => null);

    public PortOpener Opener { get; }

    public Dictionary<string, RadioSimulator> Slots { get; } = [];

    public string JournalPath => _folder["journal.jsonl"];

    public List<string> Warnings { get; } = [];

    /// <summary>Runs before each frame that a run sends.</summary>
    public Action? BeforeFrame { get; set; }

    public AskMethod Method { get; set; }

    public Patience? Patience { get; set; }

    public int? BatchSize { get; set; }

    public int? MaxFailures { get; set; }

    public bool Restarts { get; set; }

    /// <summary>Gets a line for each frame of a run.</summary>
    public Action<string>? Frames { get; set; }

    public bool WasKilled => _framesLeft < 0;

    public RadioSimulator Plug(string slot, string simulator)
    {
        _units.Add(Catalog.Simulators.Create(new(simulator), Pace.Virtual));
        return Slots[slot] = _units[^1];
    }

    /// <param name="csv">A manifest, with | between its lines.</param>
    /// <returns>The results that came before a kill.</returns>
    public List<RadioProvisioningResult> Provision(string csv, int killAtFrame = int.MaxValue, bool force = false)
    {
        var rows = new Manifest(Opener, new Profiles(_ => []), ".").ReadText(csv.Replace('|', '\n'));
        return Run(killAtFrame, force, (provisioner, job) => provisioner.Run(job, rows, OpenJournal(isUndoing: false)));
    }

    public List<RadioProvisioningResult> RollBack(int killAtFrame = int.MaxValue, bool force = false)
    {
        var slots = Slots.Keys.Select(slot => Opener.Parse($"slot://{slot}"));
        return Run(killAtFrame, force, (provisioner, job) =>
            provisioner.RollBack(job, OpenJournal(isUndoing: true), slots)
        );
    }

    /// <summary>A change that the journal does not see.</summary>
    public void ChangeByHand(RadioSimulator unit, string setting, object value, params int?[] nodes)
    {
        Slots["hand"] = unit;
        _framesLeft = int.MaxValue;
        var settings = new PortSettings(Opener.Parse("slot://hand"))
        {
            Protocol = unit.Protocol,
            BaudRate = unit.BaudRate,
        };
        using var port = Opener.Open(settings, default);
        var wanted = DesiredState.Parse(port.Family, new() { [setting] = value });
        PortApproach.Prepare(port, Job.None, [], null);
        new Configurator(port, Job.None).Set(
            [.. nodes.DefaultIfEmpty().Select(node => new DeviceTask("", node, wanted))],
            _ => { }
        );
        Slots.Remove("hand");
    }

    public void Dispose()
    {
        _units.ForEach(unit => unit.Dispose());
        _folder.Dispose();
    }

    private Journal OpenJournal(bool isUndoing) => new(JournalPath, isUndoing, isReadOnly: false, Opener);

    private List<RadioProvisioningResult> Run(
        int killAtFrame,
        bool force,
        Func<Provisioner, Job, IEnumerable<RadioProvisioningResult>> work
    )
    {
        _framesLeft = killAtFrame;
        Warnings.Clear();
        var results = new List<RadioProvisioningResult>();
        try
        {
            results.AddRange(
                work(
                    new(Opener, [])
                    {
                        ThrottleLimit = 1,
                        MayStrand = force,
                        BatchSize = BatchSize,
                        MaxFailures = MaxFailures ?? int.MaxValue,
                        StopsInOrder = MaxFailures is not null,
                        Restarts = Restarts,
                    },
                    new()
                    {
                        Warnings = Warnings.Add,
                        Method = Method,
                        Frames = Frames,
                        Patience = Patience,
                    }
                )
            );
        }
        catch (KilledException)
        {
            // A new process takes a moment to start, in which the radios carry on.
            _units.ForEach(unit =>
                unit.Device.Clock.Wait(new object(), () => false, unit.Device.Clock.Now + 600, mayJump: true, default)
            );
        }

        return results;
    }

    private sealed class SlotScheme(SiteBench bench) : EndpointScheme("slot://")
    {
        // The process remembers restarts by port, and benches run side by side.
        private readonly Guid _id = Guid.NewGuid();

        public override string KeyOf(string address) => $"{_id}/{address.ToUpperInvariant()}";

        public override void Check(Endpoint endpoint) { }

        public override Transport CreateTransport(PortSettings settings) =>
            bench.Slots.TryGetValue(settings.Endpoint.Address.ToLowerInvariant(), out var unit)
                ? new KillableCable(bench, new SimulatorTransport(settings, unit, ownsSimulator: false))
                : throw new RadioException(RadioErrorId.PortNotFound, $"There is no port {settings.Name}.");
    }

    private sealed class KillableCable : Transport
    {
        private readonly SiteBench _bench;
        private readonly Transport _cable;

        public KillableCable(SiteBench bench, Transport cable)
            : base(cable.Clock)
        {
            _bench = bench;
            _cable = cable;
            BaudRate = cable.BaudRate;
        }

        public override void Open(ITransportListener listener) => _cable.Open(listener);

        public override void Close() => _cable.Close();

        public override void ChangeBaudRate(int baudRate)
        {
            _cable.ChangeBaudRate(baudRate);
            BaudRate = baudRate;
        }

        /// <summary>The kill falls now before a frame and now after it.</summary>
        public override void Write(byte[] bytes)
        {
            // An acknowledgement is written inside the simulator's own timer, which an exception would damage.
            var isRequest = !Monitor.IsEntered(Clock.Sync);
            if (isRequest)
            {
                _bench.BeforeFrame?.Invoke();
                DieIfDue();
            }

            _cable.Write(bytes);
            if (isRequest)
            {
                DieIfDue();
            }
        }

        protected override void Release() { }

        private void DieIfDue()
        {
            if (--_bench._framesLeft < 0)
            {
                throw new KilledException();
            }
        }
    }
}
