using RadioTools.Dpa;
using RadioTools.Hart;
using RadioTools.Nivis;
using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

/// <summary>
/// The report's sections in their order: the kind of fact, the title, the types of result that it takes, and the
/// columns by which it knows them in a CSV or JSON.
/// </summary>
internal static class ReportLayout
{
    // csharpier-ignore
    public static readonly ReportSection[] Sections =
    [
        new ReportSection<ErrorFact>("Not reached", []) { Rows = ErrorFact.RowsOf },
        new ReportSection<InventoryFact>("Inventory", [nameof(RadioInfo), nameof(RadioDevice), nameof(WavecardDevice)],
            "Protocol Identity Model Firmware"),
        new ReportSection<NodeFact>("Mesh", [nameof(DpaNode)], "Node IsDiscovered Parent")
            { Rows = NodeFact.RowsOf, Picture = MeshMap.Draw, UncheckedLabel = "not asked" },
        new ReportSection<LinkFact>("Link quality", [nameof(RadioLinkResult)], "Sent Lost LossPercent"),
        new ReportSection<ReadingFact>("Readings",
            [nameof(WavecardReading), nameof(DpaSensorReading), nameof(DpaFrcResult), nameof(NivisChannel),
                nameof(HartVariable)],
            "Value Quantity", "Value Command Node", "Value Attribute", "Value Address Input", "Value Address Time",
            "Value Node Time", "Value Time Unit", "Value Code UnitCode")
            { Rows = ReadingsSection.RowsOf, Picture = ReadingsSection.DrawCharts, UncheckedLabel = "with no value" },
        new ReportSection<HealthFact>("Health", [nameof(RadioHealthResult)], "Status Problems")
            { IsExpected = true, NamesDevice = true },
        new ReportSection<DriftFact>("Drift", [nameof(RadioSettingDrift)], "Name Expected Actual Status")
            { IsExpected = true, Rows = DriftFact.RowsOf },
        new ReportSection<ChangeFact>("Changes", [nameof(RadioSettingChange)], "Name OldValue NewValue Status")
            { UncheckedLabel = "not seen in force" },
        new ReportSection<ProvisioningFact>("Provisioning", [nameof(RadioProvisioningResult)],
            "Status Changes RestartRequired")
            { NamesDevice = true, UncheckedLabel = "not seen in force" },
        new ReportSection<FirmwareFact>("Firmware", [nameof(DpaFirmwareResult)], "Node Status Checksum")
            { UncheckedLabel = "not updated" },
        new ReportSection<RepairFact>("Repairs", [nameof(DpaRepairResult)], "Node Problem Action Status"),
        new ReportSection<CheckFact>("Acceptance", [nameof(RadioAcceptanceResult)], "Check Result Passed")
            { IsExpected = true, NamesDevice = true, Rows = CheckFact.RowsOf, Appendix = CheckFact.DrawChecks },
        new ReportSection<UnitFact>("Bench", [nameof(RadioBenchResult)], "Identity Row Passed")
            { NamesDevice = true, Rows = UnitFact.RowsOf },
        new ReportSection<BoardCheckFact>("Board checks", [nameof(NivisBoardCheck)], "Name Passed Detail"),
        new ReportSection<RowFact>("Not asked", ["RadioManifestRow"], "Row Manifest Name")
            { NamesDevice = true, Rows = RowFact.RowsOf, UncheckedLabel = "in the manifest only" },
        new ReportSection<SettingFact>("Settings", [nameof(RadioSetting), nameof(WavecardParameter)],
            "Name Value IsWritable")
            { Picture = SettingFact.Draw },
    ];
}
