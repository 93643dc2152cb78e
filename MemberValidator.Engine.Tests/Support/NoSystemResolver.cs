using System.Runtime.CompilerServices;
using MemberValidator.Verification.Dns;

namespace MemberValidator.Engine.Tests;

/// <summary>Makes a host that forgets to set its verifier throw, in this process and in those that it starts.</summary>
internal static class NoSystemResolver
{
    [ModuleInitializer]
    public static void Forbid() => Environment.SetEnvironmentVariable(NameServers.ForbidSystemVariable, "1");
}
