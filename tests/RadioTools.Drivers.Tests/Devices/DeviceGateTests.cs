using static RadioTools.IdentityProof;
using static RadioTools.RadioErrorId;

namespace RadioTools.Tests;

/// <summary>The simulated coordinator is 8100A000, and node n is 8100A00n.</summary>
public sealed class DeviceGateTests : IDisposable
{
    private const string Coordinator = "8100A000";
    private const string Stranger = "8100B000";
    private static readonly DeviceRef Boiler = new(2) { Name = "Boiler" };
    private static readonly DeviceRef Pump = new(2) { Name = "Pump" };
    private readonly Rig _rig = new("dpa?unreachable=5");
    private readonly DeviceGate _gate;

    public DeviceGateTests() => _gate = new(_rig.Port);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_stranger_is_refused_under_every_proof() => Assert.All([Listed, Answered, AnsweredOrSilent], proof =>
        {
            const string Cause = $"At node 2, 8100A002 answers in the place of {Stranger} ('Boiler')";
            Expect.Error(VerifyFailed, Cause, () => Admit(Boiler with { Identity = Stranger }, proof));
        });

    [Fact]
    public void A_change_goes_by_the_nodes_own_word_and_not_by_the_coordinators_table()
    {
        _rig.Set("2", "StoredModuleId", Stranger);
        Expect.Error(VerifyFailed, "8100A002 answers", () => Admit(Boiler with { Identity = Stranger }));
        Admit(Boiler with { Identity = "8100A002" }, Listed);
    }

    [Fact]
    public void A_reading_is_admitted_without_air_time()
    {
        Admit(Boiler with { Identity = "8100A002" }, Listed);
        var frames = _rig.Frames.Count;
        Admit(new(3) { Identity = "8100A003" }, Listed);
        Assert.Equal((0.0, frames), (_rig.State("AirTimeMs"), _rig.Frames.Count));
    }

    [Fact]
    public void A_silent_node_is_admitted_only_for_bonding()
    {
        var silent = new DeviceRef(5) { Identity = "8100A005" };
        Expect.Error(RadioErrorId.Timeout, "could not be checked for identity 8100A005", () => Admit(silent));
        Admit(silent, AnsweredOrSilent);
    }

    [Fact]
    public void A_silent_coordinator_vouches_for_nothing()
    {
        _rig.Fault("Silent", true);
        var node = Boiler with { Network = Coordinator };
        var local = new DeviceRef { Identity = Coordinator };
        Expect.Error(RadioErrorId.Timeout, $"could not be checked for network {Coordinator}", () => Admit(node, None));
        Expect.Error(RadioErrorId.Timeout, "could not be checked for identity", () => Admit(local, AnsweredOrSilent));
    }

    [Fact]
    public void A_node_of_another_network_is_refused_also_where_that_has_the_identity_of_a_node_here()
    {
        Admit(new(1) { Identity = "8100A001" });
        Expect.Error(VerifyFailed, "nothing was done for 'Boiler'", () => Admit(Boiler with { Network = "8100A001" }));
        Admit(Boiler with { Network = Coordinator });
    }

    [Fact]
    public void A_node_learns_its_network_from_a_coordinators_row_that_comes_later()
    {
        _gate.Expect([Boiler, new() { Identity = Stranger }]);
        Expect.Error(VerifyFailed, "another network", () => Admit(Boiler));
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("8100A002", null)]
    [InlineData(null, "8100A002")]
    [InlineData("8100A002", "8100a002")]
    public void A_second_name_for_one_device_is_refused(string? first, string? second)
    {
        Admit(Boiler with { Identity = first });
        Admit(Boiler with { Identity = first });
        Expect.Error(VerifyFailed, "'Pump' and 'Boiler' are one device, node 2", () =>
            Admit(Pump with { Identity = second })
        );
    }

    [Fact]
    public void Of_two_rows_that_name_a_place_equally_well_neither_is_admitted()
    {
        _gate.Expect([Boiler, Pump]);
        Assert.All([Boiler, Pump], row => Expect.Error(VerifyFailed, "are one device", () => Admit(row)));
    }

    [Fact]
    public void A_row_that_forgot_its_node_gives_way_to_the_coordinators_row()
    {
        var forgetful = new DeviceRef { Name = "Boiler" };
        var coordinator = new DeviceRef(0) { Name = "Hub" };
        _gate.Expect([forgetful, coordinator]);
        Expect.Error(VerifyFailed, "the radio on the cable, so 'Boiler' was left out", () => Admit(forgetful));
        Admit(coordinator);
    }

    [Fact]
    public void A_node_on_the_cable_is_known_by_its_own_identity()
    {
        using var rig = new Rig("dpa?role=node");
        var own = rig.Dpa.GetInfo(rig.Job).Identity;
        Expect.Error(VerifyFailed, $"{own} answers in the place of {Stranger}", () =>
            new DeviceGate(rig.Port).Admit(rig.Job, new() { Identity = Stranger }, Answered)
        );
    }

    private void Admit(DeviceRef device, IdentityProof proof = Answered) => _gate.Admit(_rig.Job, device, proof);
}
