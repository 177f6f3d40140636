using k8s.Models;

namespace Sluice.Cluster.Tests.Install;

/// <summary>The rules of the restricted Pod Security standard, for clusters that are too old to enforce it themselves.</summary>
internal static class RestrictedStandard
{
    /// <summary>Each rule that is broken, after the name of the container that breaks it, or after "pod".</summary>
    public static IEnumerable<string> BreachesOf(V1PodSpec pod)
    {
        var shared = pod.SecurityContext ?? new();
        (string Rule, bool Holds)[] rules =
        [
            ("host namespaces", pod is { HostNetwork: not true, HostPID: not true, HostIPC: not true }),
            ("volume types", pod.Volumes.All(IsPermitted)),
            ("sysctls", shared.Sysctls is null),
            ("SELinux", shared.SeLinuxOptions is null),
            ("user", shared is { RunAsUser: not 0, RunAsNonRoot: not false }),
            ("seccomp", shared.SeccompProfile?.Type != "Unconfined"),
        ];
        var containers = pod.Containers.Concat(pod.InitContainers ?? []);
        return Broken("pod", rules).Concat(containers.SelectMany(container => BreachesOf(container, shared)));
    }

    private static IEnumerable<string> BreachesOf(V1Container container, V1PodSecurityContext shared)
    {
        var own = container.SecurityContext ?? new();
        return Broken(container.Name,
        [
            ("privileged", own.Privileged != true),
            ("privilege escalation", own.AllowPrivilegeEscalation == false),
            ("capabilities", own.Capabilities is { Drop: ["ALL"], Add: null }),
            ("host ports", container.Ports?.All(port => port.HostPort is null or 0) != false),
            ("user", (own.RunAsNonRoot ?? shared.RunAsNonRoot) == true && own.RunAsUser != 0),
            ("seccomp", (own.SeccompProfile ?? shared.SeccompProfile)?.Type is "RuntimeDefault" or "Localhost"),
            ("SELinux, AppArmor and /proc", own is { SeLinuxOptions: null, AppArmorProfile: null, ProcMount: null or "Default" }),
        ]);
    }

    private static bool IsPermitted(V1Volume volume) => new object?[]
    {
        volume.ConfigMap, volume.Csi, volume.DownwardAPI, volume.EmptyDir, volume.Ephemeral, volume.PersistentVolumeClaim, volume.Projected,
        volume.Secret,
    }.Any(source => source is not null);

    private static IEnumerable<string> Broken(string subject, (string Rule, bool Holds)[] rules) =>
        rules.Where(rule => !rule.Holds).Select(rule => $"{subject}: {rule.Rule}");
}
