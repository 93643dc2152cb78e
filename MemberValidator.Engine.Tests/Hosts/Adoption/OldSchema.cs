using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using MyApp;

namespace MemberValidator.Engine.Tests.Hosts.Adoption;

/// <summary>The old app's tables from before the engine, and the migration of docs/databases.md that adopts them.</summary>
internal static class OldSchema
{
    public static async Task CreateAndMigrateAsync(TestDatabase database, IEnumerable<string> emails)
    {
        Assert.SkipWhen(database.Provider == Provider.SqlServer, "The old app's migration has SQL that SQL Server does not take.");
        await using var before = new BeforeDb(database.Use(new DbContextOptionsBuilder()).Options);
        await before.Database.EnsureCreatedAsync();
        before.AddRange(new Title { Name = "Old News" }, new Title { Name = "Older News" });
        await before.SaveChangesAsync();
        before.AddRange(emails.Select(email => new Subscriber { PublisherId = 1, Email = email }));
        await before.SaveChangesAsync();

        await using var after = new OldDb((DbContextOptions<OldDb>)database.Use(new DbContextOptionsBuilder<OldDb>()).Options);
        var (from, to) = (before.GetService<IDesignTimeModel>().Model, after.GetService<IDesignTimeModel>().Model);
        var migration = after.GetService<IMigrationsModelDiffer>().GetDifferences(from.GetRelationalModel(), to.GetRelationalModel())
            .ToList();
        migration.OfType<AddColumnOperation>().Single(column => column.Name == "state").DefaultValue = "Active";
        migration.Insert(
            migration.FindIndex(step => step is CreateIndexOperation { Table: "publishers" }),
            new SqlOperation { Sql = """UPDATE publishers SET "Slug" = 'list-' || "Id" """ });
        foreach (var command in after.GetService<IMigrationsSqlGenerator>().Generate(migration, to))
            await command.ExecuteNonQueryAsync(after.GetService<Microsoft.EntityFrameworkCore.Storage.IRelationalConnection>());
    }

    private sealed class BeforeDb(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Title>().ToTable("publishers").Property(title => title.Name).HasColumnName("title");
            modelBuilder.Entity<Subscriber>(subscriber =>
            {
                subscriber.ToTable("subscribers").HasOne<Title>().WithMany().HasForeignKey(each => each.PublisherId);
                subscriber.Property(each => each.Id).HasColumnName("subscriber_id");
                subscriber.Property(each => each.PublisherId).HasColumnName("publisher_id");
                subscriber.Property(each => each.Email).HasColumnName("email_address");
                subscriber.Property<string>("given_name");
                subscriber.Property<string>("plan_name");
            });
        }
    }

    private sealed class Title
    {
        public int Id { get; set; }

        public string Name { get; set; }
    }

    private sealed class Subscriber
    {
        public int Id { get; set; }

        public int PublisherId { get; set; }

        public string Email { get; set; }
    }
}
