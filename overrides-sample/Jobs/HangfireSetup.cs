using System.Text.RegularExpressions;
using Hangfire;
using Hangfire.PostgreSql;
using MemberValidator.Jobs;

namespace OverridesSample.Jobs;

/// <summary>Moves the engine's jobs to Hangfire, so that they spread over any number of instances.</summary>
public static partial class HangfireSetup
{
    // How long a killed worker keeps its job and its locks. Hangfire's defaults are half an hour and ten minutes.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static void AddHangfireJobs(this WebApplicationBuilder builder)
    {
        if (builder.Configuration["Database:Provider"] != "PostgreSql")
            throw new InvalidOperationException("Hangfire:Enabled keeps its jobs in PostgreSQL. Set Database:Provider to PostgreSql.");

        builder.Services.AddHangfire((services, hangfire) => hangfire
            .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer()
            .UsePostgreSqlStorage(
                storage => storage.UseNpgsqlConnection(builder.Configuration.GetConnectionString("Default")),
                StorageOf(services.GetRequiredService<IJobRunner>().App))
            .WithJobExpirationTimeout(TimeSpan.FromHours(1)));

        builder.Services.Configure<JobOptions>(options => options.RunInProcess = false);
        builder.Services.AddSingleton<IJobQueue, HangfireJobQueue>();
        if (builder.Configuration.GetValue("Hangfire:RunsJobs", true))
            builder.Services.AddHostedService<HangfireWorkers>();
    }

    private static PostgreSqlStorageOptions StorageOf(string app) => new()
    {
        // A schema for each app, so that none sees another's queues or schedules.
        SchemaName = $"hangfire_{NotInNames().Replace(app.ToLowerInvariant(), "_")}",
        QueuePollInterval = TimeSpan.FromSeconds(1),
        UseSlidingInvisibilityTimeout = true,
        InvisibilityTimeout = Patience,
        DistributedLockTimeout = Patience,
    };

    [GeneratedRegex("[^a-z0-9]")]
    private static partial Regex NotInNames();
}
