using System.Net;
using System.Net.Sockets;

namespace Sluice.Storage.Remote;

/// <summary>Which servers a run that is not trusted may reach: those of the public internet, and those that are listed.</summary>
public sealed record NetworkPolicy
{
    private const string Setting = "the chart's network.allow (SLUICE_NETWORK_ALLOW)";

    private IReadOnlyList<IPNetwork> Ranges { get; init; } = [];

    private IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>The process's own, which is reached wherever it is.</summary>
    internal IWebProxy Proxy { get; init; } = HttpClient.DefaultProxy;

    internal Func<string, CancellationToken, Task<IPAddress[]>> Resolver { get; init; } = Dns.GetHostAddressesAsync;

    /// <param name="allowed">Addresses, ranges such as <c>10.0.0.0/8</c>, and host names, which may start with <c>*.</c>.</param>
    /// <exception cref="FormatException">One of them is none of these.</exception>
    public static NetworkPolicy Allowing(params IEnumerable<string> allowed)
    {
        var (ranges, hosts) = (new List<IPNetwork>(), new List<string>());
        foreach (var entry in allowed)
        {
            if (entry.Contains('/'))
            {
                ranges.Add(IPNetwork.Parse(entry));
            }
            else if (IPAddress.TryParse(entry, out var address))
            {
                ranges.Add(new(address, 8 * address.GetAddressBytes().Length));
            }
            else
            {
                var isName = Uri.CheckHostName(entry is ['*', '.', .. var domain] ? domain : entry) == UriHostNameType.Dns;
                hosts.Add(isName ? entry.TrimEnd('.') : throw new FormatException($"'{entry}' is no address, range or host name."));
            }
        }

        return new() { Ranges = ranges, Hosts = hosts };
    }

    /// <summary>Why a host may not be reached at this address; null if it may.</summary>
    public string? ObjectionTo(string host, IPAddress resolved)
    {
        var address = AddressKinds.Unwrap(resolved);
        var subject = IPAddress.TryParse(host, out _) ? $"{address} is" : $"{host} has the address {address}, which is";
        var covering = Ranges.Where(range => range.Contains(address)).ToList();

        // A wide range or a name, which is meant for a private network, must not open the machine's own addresses on the way.
        if (AddressKinds.MachineRangeOf(address) is var (block, kind))
        {
            return covering.Exists(range => range.PrefixLength >= block.PrefixLength)
                ? null
                : $"{subject} {kind}. Runs may reach it only if {Setting} lists {address}";
        }

        var entries = IPAddress.TryParse(host, out _) ? $"{address}" : $"{host} or {address}";
        return !AddressKinds.IsPrivate(address) || covering.Count > 0 || Lists(host)
            ? null
            : $"{subject} in a private range. To let runs reach it, add {entries} to {Setting}";
    }

    /// <summary>Those of a host's addresses that may be reached. The caller connects to these, and never asks for the name again.</summary>
    /// <exception cref="RefusedAddressException">There are none.</exception>
    internal async Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellation)
    {
        var found = await LookUpAsync(host, cancellation);
        return Array.FindAll(found, address => ObjectionTo(host, address) is null) is { Length: > 0 } permitted
            ? permitted
            : throw new RefusedAddressException(ObjectionTo(host, found[0])!);
    }

    /// <summary>A proxy picks the address itself, so every one must pass, and a name that only the proxy knows must be listed.</summary>
    /// <exception cref="RefusedAddressException">The host may not be reached.</exception>
    internal async Task RequireForProxyAsync(string host, CancellationToken cancellation)
    {
        string? objection;
        try
        {
            var found = await LookUpAsync(host, cancellation);
            objection = found.Select(address => ObjectionTo(host, address)).FirstOrDefault(text => text is not null);
        }
        catch (SocketException)
        {
            objection = Lists(host) ? null : $"the address of {host} is unknown here. To leave it to the proxy, add {host} to {Setting}";
        }

        if (objection is not null)
        {
            throw new RefusedAddressException(objection);
        }
    }

    private async Task<IPAddress[]> LookUpAsync(string host, CancellationToken cancellation) =>
        IPAddress.TryParse(host, out var literal) ? [literal]
        : await Resolver(host, cancellation) is { Length: > 0 } found ? found
        : throw new SocketException((int)SocketError.HostNotFound);

    private bool Lists(string host) => Hosts.Any(entry => entry is ['*', .. var ending]
        ? host.TrimEnd('.').EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        : host.TrimEnd('.').Equals(entry, StringComparison.OrdinalIgnoreCase));
}

/// <summary>The <see cref="NetworkPolicy"/> forbids a connection. The message is a clause without a full stop.</summary>
public sealed class RefusedAddressException(string objection) : IOException(objection)
{
    /// <summary>The refusal that a library has wrapped in its own exceptions, if any.</summary>
    public static RefusedAddressException? Behind(Exception? error) =>
        error is null or RefusedAddressException ? (RefusedAddressException?)error : Behind(error.InnerException);
}
