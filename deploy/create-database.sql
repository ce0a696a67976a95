-- PostgreSQL's image runs this once, on an empty volume. Crewroute owns its database and is no superuser.
\getenv password POSTGRES_PASSWORD
CREATE ROLE crewroute LOGIN PASSWORD :'password';
CREATE DATABASE crewroute OWNER crewroute;

-- The superuser can now log in only from inside the container.
ALTER ROLE CURRENT_USER PASSWORD NULL;
