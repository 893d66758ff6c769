using RadioTools.Dpa;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

/// <summary>A node lacks a piece of an image, and its checksum cannot tell 0x00 from 0xFF.</summary>
public sealed class DpaLostPieceTests : IDisposable
{
    private const int Far = 20;
    private const int Piece = 54;
    private readonly Rig _rig = new($"dpa?nodes={Far}&unbonded=0");

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_gap_that_an_earlier_run_left_is_filled_before_loading()
    {
        byte[] code = [.. Code(Piece), .. new byte[Piece], .. Code(20)];
        byte[] erased = [.. Enumerable.Repeat((byte)0xFF, Piece)];
        _rig.Update(FirmwareTrial.Handler(code), new() { StoreOnly = true });
        new DpaMemory(_rig.Dpa, Far, DpaPeripheral.EEEPROM).Write(_rig.Job, 0x800 + Piece, erased);

        _rig.Update(FirmwareTrial.Handler(code));
        Assert.Equal(code, _rig.Device(Far).LoadedImage);
    }

    [Theory]
    [InlineData(0xFF, 0x00, false)]
    [InlineData(0x00, 0xFF, true)]
    public void A_piece_of_the_earlier_image_does_not_pass_for_a_missed_one(byte before, byte after, bool force)
    {
        var code = Code(256);
        code[Piece + 10] = before;
        _rig.Update(FirmwareTrial.Handler(code));
        code[Piece + 10] = after;
        code[200]++;

        _rig.Update(FirmwareTrial.Handler(code), new() { Force = force }, new() { Frames = MissTheSecondPiece });
        Assert.Equal(code, _rig.Device(Far).LoadedImage);
    }

    [Fact]
    public void A_node_that_falls_silent_while_its_stored_copy_is_read_fails_alone()
    {
        var image = FirmwareTrial.Handler(Code(256));
        _rig.Update(image, new() { StoreOnly = true });
        void FallSilent(string frame)
        {
            if (frame.Contains("XRead (node 1)"))
            {
                _rig.Set("1", "Reachable", false);
            }
        }

        _rig.Update(image, new() { Nodes = [1, 2] }, new() { Frames = FallSilent });
        Assert.Equal((0, 1), (_rig.Device(1).Loads, _rig.Device(2).Loads));
    }

    private void MissTheSecondPiece(string frame)
    {
        const string BroadcastWriteAt0836 = "FF 00 04 03 FF FF 36 08";
        if (frame.Contains(" TX "))
        {
            _rig.Set($"{Far}", "Reachable", !frame.Contains(BroadcastWriteAt0836));
        }
    }
}
