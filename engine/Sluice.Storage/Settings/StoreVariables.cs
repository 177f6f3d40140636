using System.Globalization;
using Sluice.Storage.Remote;

namespace Sluice.Storage.Settings;

/// <summary>The settings of the stores at one moment. A value that cannot be used is an <see cref="IOException"/> that names it.</summary>
internal sealed class StoreVariables(IReadOnlyDictionary<string, string> values, Trust trust, NetworkPolicy? policy = null)
{
    public Trust Trust => trust;

    public NetworkPolicy? Policy => policy;

    /// <summary>The same settings, with nothing borrowed from the process.</summary>
    public StoreVariables WithoutIdentity() => new(values, Trust.None, policy);

    /// <summary>
    /// The settings with which to ask for the process's own tokens. No run has a say in where that goes, or whose certificate
    /// counts there, so no policy applies.
    /// </summary>
    public StoreVariables ForOwnTokens() => trust == Trust.Full ? this : new(new Dictionary<string, string>(), trust);

    public Mirrors Mirrors => field ??= Mirrors.Parse(Text(Mirrors.Variable) ?? "");

    public bool HasExactly(Dictionary<string, string> others) =>
        others.Count == values.Count && others.All(other => values.GetValueOrDefault(other.Key) == other.Value);

    /// <summary>The first of the variables that is set, without the line break that a value in a Secret often has.</summary>
    public string? Text(params string[] names) =>
        names.Select(name => values.GetValueOrDefault(name)?.Trim()).FirstOrDefault(value => !string.IsNullOrEmpty(value));

    /// <summary>
    /// A variable that describes the process's own identity, which a run's settings cannot give unless they are the user's.
    /// </summary>
    public string? Own(string name) => trust == Trust.Full ? Text(name) : Environment.GetEnvironmentVariable(name);

    /// <summary>A value that becomes part of a host's name, and so must not be able to end it.</summary>
    public string? Word(params string[] names) => names.FirstOrDefault(name => Text(name) is not null) switch
    {
        null => null,
        var name when Text(name)!.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-') => Text(name),
        var name => throw new IOException($"{name} may hold only letters, digits and dashes, but is '{Text(name)}'."),
    };

    public bool? Flag(string name) => Text(name)?.ToLowerInvariant() switch
    {
        null => null,
        "true" or "yes" or "1" => true,
        "false" or "no" or "0" => false,
        var other => throw new IOException($"{name} must be true or false, but is '{other}'."),
    };

    public int? Number(string name) => Text(name) switch
    {
        null => null,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => number,
        var other => throw new IOException($"{name} must be a whole number, but is '{other}'."),
    };

    public Uri? Endpoint(params string[] names) => names.FirstOrDefault(name => Text(name) is not null) switch
    {
        null => null,
        var name when Uri.TryCreate(Text(name), UriKind.Absolute, out var address) && address.Scheme is "http" or "https" => address,
        var name => throw new IOException($"{name} must start with http:// or https://, but is '{Text(name)}'."),
    };

    /// <summary>A document that is given in place, known by <paramref name="mark"/>, or on the user's own machine by its path.</summary>
    public string? Document(string name, string mark) => Text(name) switch
    {
        null => null,
        var text when text.Contains(mark, StringComparison.Ordinal) => text,
        var path when trust == Trust.Full && File.Exists(path) => TextDecoding.Decode(File.ReadAllBytes(path)),
        _ when trust == Trust.Full => throw new IOException($"{name} names a file that does not exist."),
        _ => throw new IOException($"On a cluster, {name} must hold the file's content, not its path."),
    };

    /// <summary>Whether, for want of keys, the process's own identity may be shown to <paramref name="customEndpoint"/>.</summary>
    public bool MayUseOwnIdentity(Uri? customEndpoint) => trust == Trust.Full || (trust == Trust.CloudIdentity && customEndpoint is null);
}
