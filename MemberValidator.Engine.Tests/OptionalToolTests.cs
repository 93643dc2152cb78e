using MemberValidator.Engine.Tests.Web.Browser;

namespace MemberValidator.Engine.Tests;

/// <summary>Each stands for the tests that <see cref="OptionalToolsFramework"/> leaves out. A runner prints only a skip's name.</summary>
public class OptionalToolTests
{
    [Fact(DisplayName = "All of PostgreSQL's tests (to run them: scripts/with-postgres dotnet test)")]
    public async Task PostgreSql_answers()
    {
        await using var database = await TestDatabase.EmptyAsync(Provider.PostgreSql);
        await using var connection = await database.OpenAsync();

        Assert.Equal(System.Data.ConnectionState.Open, connection.State);
    }

    [Fact(DisplayName = "All of the browser's tests (to run them: install Chromium, or set MEMBERVALIDATOR_CHROMIUM to its path)")]
    public void Chromium_is_installed()
    {
        Assert.SkipWhen(Chromium.Executable is null, "No Chromium is on the PATH.");

        Assert.True(File.Exists(Chromium.Executable), $"There is no file {Chromium.Executable}.");
    }
}
