using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Validation;

public class Order
{
    public long Id { get; set; }

    public string? Code { get; set; }

    public int Total { get; set; }

    public bool Archived { get; set; }

    public Delivery? Delivery { get; set; }

    public Discount Discount { get; set; } = new();

    public List<Line> Lines { get; } = [];
}

public class RushOrder : Order;

[Owned]
public class Delivery
{
    public string City { get; set; }
}

[System.ComponentModel.DataAnnotations.Schema.ComplexType]
public class Discount
{
    public int Percent { get; set; }
}

public readonly struct Sku(string text)
{
    public string Text => text;
}

public class Line : INamed
{
    public long Id { get; set; }

    public Order Order { get; set; }

    public string? Name { get; set; }

    public Sku? Sku { get; set; }
}

public class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.AddMemberValidator();
        modelBuilder.Entity<Order>().HasQueryFilter(order => !order.Archived)
            .HasMany(order => order.Lines).WithOne(line => line.Order).OnDelete(DeleteBehavior.Cascade);
        modelBuilder.Entity<Order>().HasIndex(order => new { order.Code, order.Total }).IsUnique();
        modelBuilder.Entity<RushOrder>();
        modelBuilder.Entity<Line>().Property(line => line.Sku).HasConversion(sku => sku.Value.Text, text => new Sku(text));
        Samples.ValidationSamples.NarrowTheIndex(modelBuilder);
    }
}

/// <summary>A worker with no web host, which has models of its own on a real database.</summary>
internal sealed class Shop : IAsyncDisposable
{
    private readonly TestDatabase _database;
    private readonly AsyncServiceScope _scope;

    private Shop(TestDatabase database, ServiceProvider app) => (_database, App, _scope) = (database, app, app.CreateAsyncScope());

    public ServiceProvider App { get; }

    public ShopDb Db => Get<ShopDb>();

    public static async Task<Shop> OpenAsync(
        Provider provider, Action<MemberValidatorBuilder> configure, bool pooled = false, Action<DbContextOptionsBuilder> options = null)
    {
        var database = await TestDatabase.EmptyAsync(provider);
        var services = new ServiceCollection();
        if (pooled) services.AddPooledDbContextFactory<ShopDb>(Use).AddDbContextPool<ShopDb>(Use);
        else services.AddDbContext<ShopDb>(Use);
        configure(services.AddMemberValidator());
        services.PostConfigure<VerifierOptions>(verifier => verifier.Provider = VerifierProvider.None);
        var shop = new Shop(database, services.BuildServiceProvider(validateScopes: true));
        await shop.Db.Database.EnsureCreatedAsync();
        return shop;

        void Use(DbContextOptionsBuilder builder)
        {
            database.Use(builder);
            options?.Invoke(builder);
        }
    }

    /// <summary>A shop whose orders need a code, and have these callbacks.</summary>
    public static Task<Shop> WithCallbacksAsync(
        Provider provider, Action<CallbackBook<Order>> define, bool pooled = false, Action<DbContextOptionsBuilder> options = null) =>
        OpenAsync(
            provider,
            engine => engine.AddRules<Order>(rules => rules.Validates(order => order.Code).Presence()).AddCallbacks(define),
            pooled,
            options);

    public T Get<T>() => _scope.ServiceProvider.GetRequiredService<T>();

    public async Task<Order> SaveAsync(string code)
    {
        var order = Db.Add(new Order { Code = code }).Entity;
        await Db.SaveChangesAsync();
        return order;
    }

    /// <summary>The committed orders' codes, as another connection sees them.</summary>
    public async Task<string> StoredAsync()
    {
        await using var scope = App.CreateAsyncScope();
        var orders = scope.ServiceProvider.GetRequiredService<ShopDb>().Set<Order>();
        return string.Join(' ', await orders.OrderBy(order => order.Code).Select(order => order.Code).ToListAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await _scope.DisposeAsync();
        await App.DisposeAsync();
        await _database.DisposeAsync();
    }
}
