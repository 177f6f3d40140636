using System.Net;
using System.Net.Sockets;

namespace Sluice.Storage.Remote;

/// <summary>A block of addresses that is not part of the public internet.</summary>
/// <param name="Range">The addresses.</param>
/// <param name="Kind">What to call one of them in a message.</param>
internal sealed record SpecialRange(IPNetwork Range, string Kind);

/// <summary>Tells the machine's own addresses and private ones from those of the public internet.</summary>
internal static class AddressKinds
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");
    private static readonly IPNetwork SixToFour = IPNetwork.Parse("2002::/16");

    // What answers here takes the caller for the machine itself.
    private static readonly SpecialRange[] OfTheMachine =
    [
        .. Ranges("a loopback address", "127.0.0.0/8", "0.0.0.0/8", "::/127"),
        .. Ranges("a link-local address", "169.254.0.0/16", "fe80::/10"),
        .. Ranges(
            "a cloud's metadata address", "100.100.100.200/32", "168.63.129.16/32", "192.0.0.192/32", "fd00:ec2::/32", "fd20:ce::254/128"),
    ];

    // The reserved ranges are among them, since some clusters number their pods from those.
    private static readonly IPNetwork[] Private = Networks(
        "10.0.0.0/8", "100.64.0.0/10", "172.16.0.0/12", "192.0.0.0/24", "192.0.2.0/24", "192.168.0.0/16", "198.18.0.0/15",
        "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3", "2001::/23", "2001:db8::/32");

    /// <summary>The IPv4 address to which an IPv6 address leads, or else the address itself.</summary>
    public static IPAddress Unwrap(IPAddress address) => address switch
    {
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4(),
        _ when Nat64.Contains(address) => new(address.GetAddressBytes().AsSpan(12, 4)),
        _ when SixToFour.Contains(address) => new(address.GetAddressBytes().AsSpan(2, 4)),
        _ => address,
    };

    public static SpecialRange? MachineRangeOf(IPAddress address) => OfTheMachine.FirstOrDefault(block => block.Range.Contains(address));

    public static bool IsPrivate(IPAddress address) =>
        Private.Any(range => range.Contains(address))
        || (address.AddressFamily == AddressFamily.InterNetworkV6 && !GlobalUnicast.Contains(address));

    private static IEnumerable<SpecialRange> Ranges(string kind, params string[] ranges) =>
        Networks(ranges).Select(range => new SpecialRange(range, kind));

    private static IPNetwork[] Networks(params string[] ranges) => [.. ranges.Select(range => IPNetwork.Parse(range))];
}
