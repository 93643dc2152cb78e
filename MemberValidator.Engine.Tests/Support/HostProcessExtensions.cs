global using MemberValidator.Testing;

namespace MemberValidator.Engine.Tests;

/// <summary>What tests need of a <see cref="HostProcess"/>, and benchmarks do not.</summary>
internal static class HostProcessExtensions
{
    extension(HostProcess host)
    {
        public ApiCaller Administrator => new(host.Url, HostProcess.AdministratorKey);

        public ApiCaller Anonymous => new(host.Url, null);

        public static Task<HostProcess> StartAsync(
            string project, TestDatabase database, IEnumerable<KeyValuePair<string, string?>> settings) => HostProcess.LaunchAsync(
                Path.Combine(AppContext.BaseDirectory, $"{project}.dll"),
                Repository.PathTo(project),
                [
                    $"--Database:Provider={database.Provider}", $"--ConnectionStrings:Default={database.ConnectionString}",
                    .. settings.Select(each => $"--{each.Key}={each.Value}"),
                ]);
    }
}
