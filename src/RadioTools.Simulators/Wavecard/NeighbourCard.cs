using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>Another simulator's card on the same air, as one card sees it. Frames go on to that card's host.</summary>
internal sealed class NeighbourCard : DistantModule
{
    private const int StrongLevel = 40;

    private readonly SimulatedCard _sender;
    private readonly SimulatedCard _card;

    public NeighbourCard(SimulatedCard sender, SimulatedCard card)
        : base(card.AirAddress, WavecardApplication.CardType, distance: 1)
    {
        (_sender, _card) = (sender, card);
        IsReachable = card.Defect != Air.DeafRadio;
        Rssi = sender.Defect == Air.WeakRadio || card.Defect == Air.WeakRadio ? WeakLevel : StrongLevel;
    }

    public override ModuleAnswer Hear(byte[] request, bool isRelayed, IReadOnlyList<string>? route = null)
    {
        byte[] data = [.. WavecardAddress.Bytes(_sender.AirAddress), .. request];
        _card.Clock.Schedule(0, () => _card.Send(WavecardCommands.ReceivedFrame, data));
        return ModuleAnswer.None;
    }
}
