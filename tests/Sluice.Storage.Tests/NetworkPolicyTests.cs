using System.Net;
using CsCheck;
using Sluice.Storage.Remote;

namespace Sluice.Storage.Tests;

/// <summary>The policy as a function. Nothing here opens a connection or asks for a name.</summary>
public sealed class NetworkPolicyTests
{
    private static readonly NetworkPolicy Default = new();

    [Theory]
    [InlineData("loopback", "127.0.0.1 127.255.0.9 0.0.0.0 0.1.2.3 ::1 :: ::ffff:127.0.0.1 64:ff9b::7f00:1 2002:7f00:1::1")]
    [InlineData("link-local", "169.254.169.254 169.254.170.23 fe80::1 fe80::1%2 ::ffff:169.254.169.254 64:ff9b::a9fe:a9fe")]
    [InlineData("metadata", "100.100.100.200 168.63.129.16 192.0.0.192 fd00:ec2::254 fd00:ec2::23 fd20:ce::254")]
    [InlineData("private", "10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 100.64.0.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255")]
    [InlineData("private", "fc00::1 fd12::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b:1::1 2001::1 2002:a00:1::1")]
    public void What_is_not_public_is_refused_by_kind_with_the_value_to_set(string kind, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Matches($"{kind}.*network.allow", ObjectionOf(Default, address)));

    [Fact]
    public void The_public_internet_is_open() => Assert.All(
        ["1.0.0.1", "172.15.255.255", "172.32.0.0", "100.128.0.1", "223.255.255.1", "2600::1", "::ffff:1.0.0.1", "64:ff9b::100:1"],
        address => Assert.Null(ObjectionOf(Default, address)));

    [Theory]
    [InlineData("10.20.0.0/16", "10.20.3.4", true)]
    [InlineData("10.20.0.0/16", "::ffff:10.20.3.4", true)]
    [InlineData("10.20.0.0/16", "10.21.0.1", false)]
    [InlineData("10.20.3.4", "10.20.3.5", false)]
    [InlineData("fd00::/8", "fd12::1", true)]
    [InlineData("127.0.0.1", "127.0.0.1", true)]
    [InlineData("127.0.0.0/8", "127.0.0.2", true)]
    [InlineData("0.0.0.0/0", "192.168.0.1", true)]
    [InlineData("0.0.0.0/0", "127.0.0.1", false)]
    [InlineData("0.0.0.0/0", "169.254.169.254", false)]
    [InlineData("100.64.0.0/10", "100.100.100.200", false)]
    [InlineData("fd00::/8", "fd00:ec2::254", false)]
    [InlineData("store.example", "10.0.0.1", true)]
    [InlineData("*.EXAMPLE", "10.0.0.1", true)]
    [InlineData("ore.example", "10.0.0.1", false)]
    [InlineData("*.store.example", "10.0.0.1", false)]
    [InlineData("store.example", "127.0.0.1", false)]
    [InlineData("store.example", "169.254.169.254", false)]
    public void An_entry_opens_private_addresses_but_the_machines_own_only_if_it_is_about_them(string entry, string address, bool opens) =>
        Assert.Equal(opens, ObjectionOf(NetworkPolicy.Allowing(entry), address) is null);

    [Fact]
    public void An_address_fares_the_same_inside_an_IPv6_one() => Gen.Byte.Array[4].Seeded().Sample(
        bytes =>
        {
            var plain = new IPAddress(bytes);
            string[] carriers = [$"::ffff:{plain}", $"64:ff9b::{plain}", $"2002:{bytes[0]:x}{bytes[1]:x2}:{bytes[2]:x}{bytes[3]:x2}::1"];
            Assert.All(carriers, carrier => Assert.Equal(ObjectionOf(Default, $"{plain}"), ObjectionOf(Default, carrier)));
        },
        iter: 2000);

    [Theory]
    [InlineData("10.0.0.0/33")]
    [InlineData("http://store.example")]
    [InlineData("store.example:9000")]
    [InlineData("*")]
    public void A_malformed_entry_is_refused(string entry) => Assert.Throws<FormatException>(() => NetworkPolicy.Allowing(entry));

    private static string? ObjectionOf(NetworkPolicy policy, string address) =>
        policy.ObjectionTo("store.example", IPAddress.Parse(address));
}
