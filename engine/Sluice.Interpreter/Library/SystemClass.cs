using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Library.Files;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary><c>System</c> and <c>Runtime</c>, answered by the host.</summary>
internal static class SystemClass
{
    public static ScriptClass Create() => new("java.lang.System")
    {
        Statics = new MethodTable<ScriptClass>()
            .Add("getenv", 0, (_, call) => Variables(call.Runtime.Host))
            .Add("getenv", 1, (_, call) => call.Runtime.Host.Environment.GetValueOrDefault(call.Text(0)))
            .AddProperty("env", (_, call) => Variables(call.Runtime.Host))
            .Add("getProperty", 1, 2, (_, call) => Properties(call.Runtime)[call.Text(0)] ?? call[1])
            .Add("getProperties", 0, (_, call) => Properties(call.Runtime))
            .Add("setProperty", 2, (_, call) => call.Runtime.CallMethod(Properties(call.Runtime), "put", call.Text(0), call.Text(1)))
            .Add("currentTimeMillis", 0, (_, call) => call.Runtime.Host.Clock.GetUtcNow().ToUnixTimeMilliseconds())
            .Add("nanoTime", 0, (_, call) =>
                (call.Runtime.Host.Clock.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick)
            .Add("lineSeparator", 0, (_, _) => "\n")
            .Add("console", 0, (_, _) => null)
            .Add("exit", 1, (_, call) => throw new ScriptExitException(call.Integer(0), null))
            .AddProperty("out", (_, call) => WriterValue.Onto(call.Runtime, OutputKind.StandardOutput))
            .AddProperty("err", (_, call) => WriterValue.Onto(call.Runtime, OutputKind.StandardError)),
    };

    /// <summary>The class stands for its one instance.</summary>
    public static ScriptClass CreateRuntime() => new("java.lang.Runtime")
    {
        Statics = new MethodTable<ScriptClass>()
            .Add("getRuntime", 0, (type, _) => type)
            .Add("availableProcessors", 0, (_, _) => Environment.ProcessorCount)
            .Add("maxMemory", 0, (_, _) => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            .Add("exec", 1, 3, (_, call) => call.Runtime.CallMethod(call[0], "execute", call.Arguments[1..])),
    };

    public static string TemporaryFolder(IHost host) => host.Environment.GetValueOrDefault("TMPDIR", "/tmp");

    private static MapValue Variables(IHost host) => new(host.Environment
        .OrderBy(variable => variable.Key, StringComparer.Ordinal)
        .Select(variable => new KeyValuePair<object?, object?>(variable.Key, variable.Value)));

    private static MapValue Properties(ScriptRuntime runtime)
    {
        var (properties, host) = (runtime.SystemProperties, runtime.Host);
        if (properties.Count == 0)
        {
            properties["user.name"] = host.Environment.GetValueOrDefault("USER");
            properties["user.home"] = host.Environment.GetValueOrDefault("HOME");
            properties["user.dir"] = host.LaunchDirectory.ToString();
            properties["java.io.tmpdir"] = TemporaryFolder(host);
            properties["os.name"] = OperatingSystem.IsMacOS() ? "Mac OS X" : "Linux";
            properties["os.arch"] = System.Runtime.Intrinsics.Arm.ArmBase.IsSupported ? "aarch64" : "amd64";
            properties["file.encoding"] = "UTF-8";
            properties["file.separator"] = "/";
            properties["path.separator"] = ":";
            properties["line.separator"] = "\n";
        }

        return properties;
    }
}
