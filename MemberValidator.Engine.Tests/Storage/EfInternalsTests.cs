using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Engine.Tests.Storage;

/// <summary>If one of these fails after an update of EF Core, Storage/EfInternals needs mending before anything is released.</summary>
public class EfInternalsTests
{
    [Fact]
    public void Only_one_folder_uses_EFs_internals_or_reads_hidden_fields()
    {
        var users = EngineSource.FilesMatching(@"EF1001|EntityFrameworkCore\.[\w.]*Internal\b|GetField\(");

        Assert.NotEmpty(users);
        Assert.All(users, file => Assert.StartsWith("Storage/EfInternals/", file));
    }

    [Fact]
    public void EF_is_still_the_major_version_whose_internals_were_read() =>
        Assert.Equal(10, typeof(DbContext).Assembly.GetName().Version.Major);

    [Fact]
    public async Task Every_way_of_watching_a_save_through_EFs_events_is_still_noticed()
    {
        await using var host = await TestHost.StartAsync();
        foreach (var watch in new Action<DbContext, ChangeTracker>[]
        {
            (db, _) => db.SavingChanges += (_, _) => { },
            (db, _) => db.SavedChanges += (_, _) => { },
            (_, tracker) => tracker.Tracking += (_, _) => { },
            (_, tracker) => tracker.Tracked += (_, _) => { },
            (_, tracker) => tracker.StateChanging += (_, _) => { },
            (_, tracker) => tracker.StateChanged += (_, _) => { },
        })
        {
            await using var scope = host.Scope();
            Assert.NotNull(ValidatingStateManager.Of(scope.Db));
            Assert.False(SaveObservers.Any(scope.Db));
            watch(scope.Db, scope.Db.ChangeTracker);
            Assert.True(SaveObservers.Any(scope.Db));
        }
    }
}
