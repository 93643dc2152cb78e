using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Storage;

/// <summary>What the engine knows about one context between its steps. A pooled context starts each lease with a new one.</summary>
internal sealed class SaveState
{
    private readonly IServiceProvider _application;
    private readonly ScopeFinder _scopes;

    public SaveState(DbContext context)
    {
        if (!context.Database.IsRelational())
        {
            throw new InvalidOperationException(
                $"MemberValidator needs a relational database, for its transactions and unique indexes, and {context.GetType().Name} uses "
                + $"{context.Database.ProviderName}. In tests, use SQLite: options.UseSqlite($\"Data Source={{Path.GetTempFileName()}}\"), "
                + "and then db.Database.EnsureCreated().");
        }

        Context = context;
        _application = context.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()!.ApplicationServiceProvider!;
        _scopes = _application.GetRequiredService<ScopeFinder>();
        Logger = _application.GetRequiredService<ILogger<SavePipeline>>();
        Outcomes = new PendingOutcomes(this);
        EngineEdits = new EngineEdits(context);
    }

    public DbContext Context { get; }

    public ILogger Logger { get; }

    public WriteGate Gate => _application.GetRequiredService<WriteGate>();

    public LoadCallbacks LoadCallbacks => field ??= _application.GetRequiredService<LoadCallbacks>();

    public PendingOutcomes Outcomes { get; }

    /// <summary>The scope whose engine services use this context, if any does.</summary>
    public IServiceProvider? Scope { get; set; }

    /// <summary>Records that the engine has validated for the save in hand.</summary>
    public HashSet<object> Validated { get; } = new(ReferenceEqualityComparer.Instance);

    public EngineEdits EngineEdits { get; }

    /// <summary>Every record that the last save refused; its exception names only the first.</summary>
    public List<(object Record, ValidationErrors Errors)> Refusals { get; } = [];

    public ChangeJournal? Journal { get; set; }

    /// <summary>What the caller has asked of the save that is about to start.</summary>
    public SaveOptions Options { get; private set; }

    /// <summary>Whether a save's rules or before callbacks are running, when another save would meet the same records.</summary>
    public bool IsBeforeWrite { get; set; }

    public bool OwnsTransaction { get; set; }

    public int Savepoints { get; set; }

    /// <summary>How many saves enclose this one, through callbacks that save.</summary>
    public int Depth { get; set; }

    public static SaveState Of(DbContext db) => ValidatingStateManager.Of(db)?.State ?? throw new InvalidOperationException(
        $"MemberValidator is not attached to this {db.GetType().Name}. Register it with builder.Services.AddDbContext, take it from "
        + $"the service provider, and give it a constructor that passes DbContextOptions<{db.GetType().Name}> to its base.");

    /// <summary>Whether the engine itself has judged the record, so that the save in hand need not.</summary>
    public bool IsJudged(object record) => Validated.Contains(record) || EngineEdits.Contains(record);

    public ScopeLease LeaseScope() => Scope is null ? _scopes.Find(_application) : new(Scope, null);

    /// <summary>A transaction can end after its scope has, or because it has.</summary>
    public ScopeLease LeaseLiveScope() => LeaseScope() is { IsLive: true } lease ? lease : _scopes.NewScope();

    public async Task<int> WithAsync(SaveOptions options, Func<Task<int>> save)
    {
        (var outer, Options) = (Options, options);
        try
        {
            return await save();
        }
        finally
        {
            Options = outer;
        }
    }
}
