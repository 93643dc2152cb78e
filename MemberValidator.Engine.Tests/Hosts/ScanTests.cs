using MemberValidator.Engine.Tests.Hosts.Found;
using MemberValidator.Engine.Tests.Members;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Hosts;

public class ScanTests
{
    [Fact]
    public async Task AddOverrides_called_twice_adds_each_class_of_the_namespace_once()
    {
        var (assembly, folder) = (typeof(Marker).Assembly, typeof(Marker).Namespace);
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine =>
            engine.AddOverrides(assembly, folder).AddOverrides(assembly, folder));
        await using var scope = host.Scope();

        Assert.Equal("None, wrapped", scope.Get<IEmailVerifier>().Name);
        Assert.Single(scope.Get<IEnumerable<Marker>>());
        Assert.Single(scope.Get<IEnumerable<Observer>>());
        Assert.Equal("scanned", await host.OutcomeAsync(await host.AddClientAsync(), "ana@example.org"));
    }

    [Theory]
    [InlineData("MemberValidator.Engine.Tests.Hosts.Misspelt", "has no class in the namespace")]
    [InlineData("MemberValidator.Engine.Tests.Hosts.Needy", "NeedsAService runs before there are any services")]
    public void AddOverrides_after_a_mistake_names_it(string folder, string message) => Assert.Contains(
        message, Assert.ThrowsAny<Exception>(() =>
            new ServiceCollection().AddMemberValidator().AddOverrides(typeof(Marker).Assembly, folder)).Message);
}
