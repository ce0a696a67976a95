import pytest
from psycopg.conninfo import conninfo_to_dict

from models.database.url import engine_url


def parameters(text):
    url = engine_url(text)
    return {key: str(value) for key, value in url.get_dialect()().create_connect_args(url)[1].items()}


@pytest.mark.parametrize(
    "text",
    [
        "postgresql://",
        "postgresql:///work",
        "postgres://ann:s%40cret%2C@db.example.com:6432/work?sslmode=require",
        "postgresql://ann@one:5432,two:5433/work?target_session_attrs=read-write",
        "postgresql://ann@one,two:5433/work",
        "postgresql://[::1]:5432,[2001:db8::1]:5433/work",
        "postgresql://[::1]/work",
        "postgresql://ann@%2Fvar%2Frun%2FPostgres/work",
        "postgresql://%2Ftmp:5433,one:5432",
        "postgresql://ann@:5433/work?host=/var/run/postgresql",
        "postgresql:///work?host=one,two&port=1,2",
    ],
)
def test_a_url_means_what_it_means_to_libpq(text):
    assert parameters(text) == conninfo_to_dict(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("postgresql://one,two/?port=7", {"host": "one,two", "port": "7,7"}),
        ("postgresql+psycopg:///?host=one:1&host=two:2", {"host": "one,two", "port": "1,2"}),
        ("postgresql:///?host=one:1", {"host": "one", "port": "1"}),
        ("postgresql://a:10%?@one?options=-c+x", {"user": "a", "password": "10%?", "options": "-c x"}),
    ],
)
def test_one_port_serves_all_hosts_and_sqlalchemys_forms_work(text, expected):
    assert parameters(text).items() >= expected.items()


@pytest.mark.parametrize(
    "rest", ["a:hunter2@x@one", "a:12/hunter2@one", "one:hunter2", "one:0", "one,two:70000", "one?port=1,2"]
)
def test_a_malformed_url_is_refused_without_being_shown(rest):
    with pytest.raises(ValueError, match=r"^(?!.*hunter2)"):
        engine_url(f"postgresql://{rest}")
