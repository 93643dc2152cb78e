using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation.Samples;

public sealed class Noticeboard : List<string>;

public sealed class OrderCallbacks(Noticeboard board) : Callbacks<Order>
{
    protected override void Define(CallbackBook<Order> callbacks) => callbacks
        .Before(Lifecycle.Validation, change => change.Record.Code = change.Record.Code?.Trim())
        .Before(Lifecycle.Delete, when: change => change.Record.Total > 0, change => change.Halt("A paid order stays"))
        .After(Lifecycle.Commit, when: change => change.Kind == ChangeKind.Create, change => board.Add($"New: {change.Record.Code}"));
}

public sealed class EditObserver(Noticeboard board) : Observer
{
    protected override void Define(CallbackBook callbacks)
    {
        callbacks.For<Order>().After(Lifecycle.Update, Report);
        callbacks.For<Member>().After(Lifecycle.Update, Report);
    }

    private void Report<T>(RecordChange<T> change)
        where T : class
    {
        foreach (var (property, before, after) in change.Changes)
            board.Add($"{change.Actor.Name} changed {property} from {before} to {after}");
    }
}

/// <summary>Runs what docs/callbacks.md shows.</summary>
public class CallbackSamples
{
    [Fact]
    public async Task Callbacks_samples_run()
    {
        var board = new Noticeboard();
        await using var shop = await Shop.OpenAsync(Provider.Sqlite, engine =>
            engine.AddObserver<OrderCallbacks>().AddObserver<EditObserver>().Services.AddSingleton(board));
        var (db, order) = (shop.Db, await shop.SaveAsync(" a "));

        order.Total = 5;
        db.AfterCommit(order, () => board.Add("Paid"));
        await db.SaveChangesAsync();

        Assert.Equal(["New: a", "system changed Total from 0 to 5", "Paid"], board);
        Assert.Equal("A paid order stays", (await db.Remove(order).Context.TrySaveChangesAsync()).ToString());
    }
}
